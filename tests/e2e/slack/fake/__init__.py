"""A strict Slack of our own, over real HTTP and WebSocket on the loopback."""

from tests.e2e.slack.fake.slack import FakeSlack

__all__ = ["FakeSlack"]
