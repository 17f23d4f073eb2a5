"""What `icsbot doctor` and `icsbot init` find out about Slack. Nothing is posted or changed."""

from bot.adapters.slack.api import SlackAccount, WebApi
from bot.adapters.slack.manifest import scopes
from bot.adapters.slack.tokens import WrongToken, identify, socket_url
from bot.chat.adapter import Finding, Throttled, clock_finding


async def check_slack(account: SlackAccount) -> list[Finding]:
    api = WebApi(account.api_url, account.bot_token)
    findings: list[Finding] = []
    async with api.connected():
        try:
            findings += await _bot_token(api, account)
            findings.append(await _app_token(api, account))
        except Throttled as throttled:
            remedy = f"Check again in {throttled.seconds:g} s."
            findings.append(Finding("Slack", "Slack asks the app to slow down.", remedy))
        except ConnectionError as error:
            detail = f"No answer from {account.api_url} ({error})."
            remedy = "Check this machine's connection, its HTTPS_PROXY, and SLACK_API_URL."
            findings.append(Finding("Slack", detail, remedy))
    if api.seconds_ahead is not None:
        findings.append(clock_finding("Slack", api.seconds_ahead))
    return findings


async def _bot_token(api: WebApi, account: SlackAccount) -> list[Finding]:
    subject = "Slack bot token"
    try:
        identity = await identify(api)
    except WrongToken as wrong:
        return [Finding(subject, str(wrong), wrong.remedy)]
    signed_on = Finding(subject, f"Accepted, as {identity['user']} in {identity['team']}.")
    return [signed_on, _scopes(api.scopes, account.private_channels)]


async def _app_token(api: WebApi, account: SlackAccount) -> Finding:
    subject = "Slack app token"
    try:
        await socket_url(api, account.app_token)
    except WrongToken as wrong:
        return Finding(subject, str(wrong), wrong.remedy)
    return Finding(subject, "Accepted for Socket Mode.")


def _scopes(granted: set[str] | None, private_channels: bool) -> Finding:
    subject, needed = "Slack scopes", set(scopes(private_channels))
    if granted is None:
        return Finding(subject, "This server does not say which scopes the app has.")
    if missing := needed - granted:
        command = "icsbot manifest --private" if private_channels else "icsbot manifest"
        remedy = f"Paste what `{command}` prints into “App Manifest”, then reinstall the app."
        return Finding(subject, f"The app lacks {', '.join(sorted(missing))}.", remedy)
    spare = ", ".join(sorted(granted - needed))
    return Finding(subject, "All that the bot needs." + (f" Not needed: {spare}." if spare else ""))
