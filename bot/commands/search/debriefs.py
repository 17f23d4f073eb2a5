"""The debrief, which completes a search task and shifts the probabilities; and amending a form."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, item_id, lines, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.checkins.contact import contact_of, follow_work
from bot.commands.lateness import When, require_after
from bot.commands.phrases import named, speaker
from bot.commands.references import ATask
from bot.commands.search.forms import AMode, AType, Difficulty, fill_in, findings, form_of, ground
from bot.commands.search.map_import import take_in_attached
from bot.commands.search.personnel import warnings
from bot.commands.search.returning import BACK_AT_BASE, came_back, what_next
from bot.commands.search.sectors import likeliest, open_consensus, require_planner
from bot.commands.search.values import Percent, Sectors, misread
from bot.commands.tasks.dispatching import order
from bot.commands.tasks.fieldwork import finish, require_voice
from bot.commands.values import Phrase, Place, Prose, RelayedFor, Restricted, YesOrNo
from bot.ics.people import Team
from bot.ics.positions import Section
from bot.ics.sectors import Coverage
from bot.ics.task_forms import Mode, TaskForm
from bot.ics.tasks import UNFINISHED, Task, TaskStatus


@command(
    "task debrief",
    "task debrief T-1 Swept the north half, 20 m apart pod:60 covered:50 hazards:Mineshaft",
    title="Debrief",
    who="Its team, Recon, the Situation Unit Leader, or anyone who relays with from:",
)
def debrief(
    clerk: Clerk,
    task: ATask,
    text_: Prose | None = None,
    *,
    pod: Percent | None = None,
    covered: Percent | None = None,
    gaps: Phrase | None = None,
    hazards: Phrase | None = None,
    sector: Sectors | None = None,
    mode: AMode | None = None,
    from_: RelayedFor | None = None,
    when: When | None = None,
    restricted: Restricted | None = None,
) -> Text:
    """Record what was covered, and finish the task; attach the team's map. pod: is for the part of
    the sector that was searched, and covered: is that part's share. With mode:radio the team is
    still out. A second debrief corrects the first."""
    if not clerk.staff.has_rights(clerk.actor, "sitl"):
        require_voice(clerk, task, from_, "debrief")
    require_after(clerk, task, when)
    form = form_of(clerk, task)
    first, team = form.debriefed_at is None, task.team
    if task.status is TaskStatus.CANCELLED and not form.dispatched_at:
        raise Refusal(f"{task.ref} was cancelled before a team went out.")
    if text_ and task.status is TaskStatus.DONE and task.result in (BACK_AT_BASE, form.debrief):
        task.result = text_
    given = {"pod": pod, "covered": covered, "gaps": gaps, "hazards": hazards, "sectors": sector}
    if not fill_in(clerk, task, debrief=text_, **given) or not form.debrief:
        whole = f"{clerk.caller.event.text} TEXT{'' if pod is not None else ' pod:PERCENT'}"
        raise Refusal("Say what was covered.", corrections=[whole])
    if first:
        form.debriefed_at, form.debriefed_by = clerk.happened, from_ or clerk.actor.name
        form.consensus = open_consensus(clerk)
    did = "Debriefed" if first else "Corrected the debrief of"
    clerk.log(f"{did} {task.ref}: {'; '.join(filter(None, [form.debrief, findings(form)]))}", task)
    effect = _shift(clerk, task, form)
    more = lines(findings(form), effect)
    back = None
    # If it came back from this task before, it may be out again now.
    comes_back = first and mode is not Mode.RADIO and not form.returned_at
    if team and comes_back and not _has_other_work(clerk, team, task):
        back = came_back(clerk, team)
    if task.status in UNFINISHED:
        answer = finish(clerk, task, form.debrief, from_, more)
    else:
        news = lines(text(f"{did} ", named(task), f". From {speaker(clerk, from_)}:"), text_, more)
        clerk.tell.post(Section.PLANNING, news, "debrief", thread=task.ref)
        answer = text(f"{did} ", item_id(task.ref), ".")
    if hazards and (safety := clerk.others(clerk.staff.at_desk("sofr"))):
        warning = text("⚠️ Hazards from the debrief of ", item_id(task.ref), f": {hazards}")
        advice = text("To warn the other teams: ", hint("hazard TEXT at:PLACE"))
        clerk.tell.post(Section.COMMAND, lines(warning, advice), "hazard", alert=safety)
    tracks = take_in_attached(clerk, task)
    return lines(answer, more, tracks, back, what_next(clerk, team) if team and back else None)


def _has_other_work(clerk: Clerk, team: Team, task: Task) -> bool:
    tasks = clerk.file.all(Task, team_id=team.id, status=UNFINISHED)
    return any(each is not task for each in tasks)


def _shift(clerk: Clerk, task: Task, form: TaskForm) -> Text:
    """Brings the task's coverage into line with its form, and says what that does."""
    for old in clerk.file.all(Coverage, task_number=task.number):
        clerk.store.remove(old)
    if form.consensus is None:
        return ()
    if form.pod is None or not form.sectors:
        lacking = "sector:NAME" if form.pod is not None else "pod:PERCENT"
        words = text("To shift the probabilities: ", hint(f"task debrief {task.ref} {lacking}"))
        return words if (form.sectors or form.pod is not None) and likeliest(clerk) else ()
    for sector in form.sectors:
        coverage = Coverage(
            incident_id=clerk.incident.id,
            task_number=task.number,
            sector=sector,
            pod=form.pod * (1 if form.covered is None else form.covered),
            counts=form.counts,
            consensus=form.consensus,
        )
        clerk.store.add(coverage)
    if form.counts:
        return text(likeliest(clerk))
    why = "A hasty search does not count" if form.ruled is None else "It does not count"
    return text(f"{why}, unless Planning says so: ", hint(f"task count {task.ref}"))


@command("task count", "task count T-1 yes", who="The Situation Unit Leader")
def count(clerk: Clerk, task: ATask, counts: YesOrNo | None = None) -> Text:
    """Let a hasty search count towards the probabilities; or, with no, keep any search out."""
    clerk.require("sitl", "say whether a search counts")
    form = form_of(clerk, task)
    form.ruled = counts is not False
    ruling = f" {'counts' if form.ruled else 'does not count'} towards the probabilities"
    clerk.log(task.ref + ruling, task)
    effect = _shift(clerk, task, form)
    return lines(text(item_id(task.ref), f"{ruling}."), effect if form.ruled else likeliest(clerk))


@command(
    "task amend",
    "task amend T-1 type:sweep sector:A feature:Ridge map:Stanley difficulty:2",
    also=["task fill"],
    title="Fill in a task",
    who="Its author until it goes out, Recon or the Situation Unit Leader",
)
def amend(
    clerk: Clerk,
    task: ATask,
    text_: Prose | None = None,
    *,
    type: AType | None = None,
    feature: Phrase | None = None,
    map: Phrase | None = None,
    difficulty: Difficulty | None = None,
    sector: Sectors | None = None,
    at: Place | None = None,
) -> Text:
    """Fill in or change a task's form at any time. TEXT replaces the assignment."""
    if clerk.actor is not task.author or task.team:
        require_planner(clerk, f"amend {task.ref}")
    given = {"type": type, "feature": feature, "map_name": map, "difficulty": difficulty}
    if not (fill_in(clerk, task, **given, sectors=sector, place=at) or text_):
        raise Refusal("Say what to change.", corrections=[f"{clerk.caller.event.text} type:TYPE"])
    form, team = form_of(clerk, task), task.team
    task.description = text_ or task.description
    now = "; ".join(filter(None, [text_, ground(form)]))
    clerk.log(f"Amended {task.ref}: {now}", task)
    by_radio = None
    if team and task.status is TaskStatus.ASSIGNED:
        if form.is_search:
            contact = contact_of(clerk, team)
            contact.out_since = contact.out_since or task.assigned_at
            follow_work(clerk, team)
        if text_:
            by_radio = order(
                clerk, team, task, text(item_id(task.ref), f" is now: {now}"), "amended"
            )
    return lines(
        text(item_id(task.ref), " is amended."),
        now,
        by_radio,
        misread(at),
        warnings(clerk, form) if difficulty and form.team and not task.finished_at else None,
        _shift(clerk, task, form),
    )
