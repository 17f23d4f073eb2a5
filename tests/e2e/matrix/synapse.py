"""A real Synapse on loopback, as a separate process. Its limits are the defaults, bar logins."""

import itertools
import json
import subprocess
import sys
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from bot.adapters.matrix.local_accounts import registration
from bot.adapters.matrix.local_config import base_config, client_listener, kept_secrets
from tests.e2e.matrix.person import PASSWORD, Person, request
from tests.processes import eventually, free_port

ADMIN_API = "/_synapse/admin/v1"
_UNLIMITED = {"per_second": 1000, "burst_count": 1000}
# Without work that no test looks at. Benchmarks leave it in.
_LEAN = {
    "database": {"name": "sqlite3", "args": {"database": ":memory:"}},
    "enable_search": False,
    "stats": {"enabled": False},
    "user_directory": {"enabled": False},
    "gc_thresholds": [50_000, 50, 50],
    "caches": {"global_factor": 5},
}


class Synapse:
    """`with Synapse(folder) as server`. It federates with the servers named in `peers` alone."""

    def __init__(self, folder, *, federation_port=None, peers=(), lean=True):
        self._folder, self._kept, port = folder, kept_secrets(folder), free_port()
        self.url, self.name = f"http://127.0.0.1:{port}", f"localhost:{federation_port or port}"
        self._numbers = itertools.count(1)
        config = {
            **base_config(folder, self._kept),
            "server_name": self.name,
            "listeners": [client_listener("127.0.0.1", port)],
            # Every test logs in from the same address.
            "rc_login": {"address": _UNLIMITED, "account": _UNLIMITED},
            "bcrypt_rounds": 4,
            **(_LEAN if lean else {}),
        }
        if federation_port:
            config |= self._federation(config["listeners"], federation_port, peers)
        (folder / "homeserver.yaml").write_text(json.dumps(config))

    def __enter__(self):
        self.start()
        try:
            self._admin = self.register("admin", admin=True)
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *error):
        self.stop()

    def start(self):
        command = [sys.executable, "-m", "synapse.app.homeserver", "-c", "homeserver.yaml"]
        self._process = subprocess.Popen(command, cwd=self._folder, stdin=subprocess.DEVNULL)

        def is_up():
            assert self._process.poll() is None, "Synapse stopped"
            with suppress(OSError):
                return request(self.url, "GET", "/_matrix/client/versions")

        eventually(is_up, "Synapse to start", seconds=120)

    def stop(self):
        self._process.kill()
        self._process.wait()

    def register(self, name, *, admin=False, kind=Person):
        nonce = request(self.url, "GET", f"{ADMIN_API}/register")["nonce"]
        body = registration(self._kept["shared_secret"], nonce, name, PASSWORD, admin=admin)
        return kind(self.url, request(self.url, "POST", f"{ADMIN_API}/register", body))

    def person(self, name, kind=Person):
        """A new account with this display name and no rate limit. Its id has a number added."""
        person = self.register(f"{name}{next(self._numbers)}", kind=kind)
        self.limit(person.id, per_second=0)
        person.rename(name)
        return person

    def log_in(self, user_id):
        """As a new device."""
        who = {"type": "m.id.user", "user": user_id}
        body = {"type": "m.login.password", "identifier": who, "password": PASSWORD}
        return Person(self.url, request(self.url, "POST", "/_matrix/client/v3/login", body))

    def acting_as(self, user_id):
        """As an administrator can, with no device."""
        login = self.as_admin("POST", f"{ADMIN_API}/users/{user_id}/login", {})
        return Person(self.url, {**login, "user_id": user_id, "device_id": None})

    def bot_settings(self, **settings):
        """A new account for the bot, with no rate limit and no device, as settings."""
        account = self.person("icsbot")
        account.call("POST", "/logout", {})
        login = {"MATRIX_USER": account.id, "MATRIX_PASSWORD": PASSWORD}
        return {"MATRIX_HOMESERVER": self.url, **login, **settings}

    def limit(self, user_id, per_second=None, burst=10):
        """0 lifts every limit, and None restores them. Another rate changes only messages."""
        path = f"{ADMIN_API}/users/{user_id}/override_ratelimit"
        rate = {"messages_per_second": per_second, "burst_count": burst if per_second else 0}
        self.as_admin(*(("DELETE", path) if per_second is None else ("POST", path, rate)))

    def as_admin(self, method, path, body=None):
        return request(self.url, method, path, body, self._admin.token)

    def devices(self, user_id):
        found = self.as_admin("GET", f"/_synapse/admin/v2/users/{user_id}/devices")["devices"]
        return [each["device_id"] for each in found]

    def _federation(self, listeners, port, peers):
        key, name, now = ec.generate_private_key(ec.SECP256R1()), _name(), datetime.now(UTC)
        certificate = x509.CertificateBuilder(
            name, name, key.public_key(), 1, now - timedelta(days=1), now + timedelta(days=1)
        ).sign(key, hashes.SHA256())
        pem, path = serialization.Encoding.PEM, self._folder / "tls.pem"
        secret = key.private_bytes(
            pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        path.write_bytes(certificate.public_bytes(pem) + secret)
        listener = {**client_listener("127.0.0.1", port), "resources": [{"names": ["federation"]}]}
        return {
            "listeners": [*listeners, {**listener, "tls": True}],
            "tls_certificate_path": str(path),
            "tls_private_key_path": str(path),
            "federation_verify_certificates": False,
            "federation_domain_whitelist": list(peers),
            "ip_range_whitelist": ["127.0.0.1"],
            "rc_federation": {"sleep_limit": 1000},
        }


def _name():
    return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "127.0.0.1")])
