"""Filling in a task's form, and how the form shows on the task's card."""

from datetime import timedelta
from typing import Annotated, Any

from bot.chat.declaration import Kind
from bot.chat.refusal import BadValue
from bot.chat.text import Part, Text, bold, button, facts, hint, joined, lines, text
from bot.chat.times import show_length
from bot.clerk.clerk import Clerk
from bot.commands.phrases import CardPen, names, verb
from bot.commands.values import one_of
from bot.ics.places import as_understood
from bot.ics.sectors import percent
from bot.ics.task_forms import DESKS, DIFFICULTIES, FORMS, Mode, Stop, TaskForm, TaskType
from bot.ics.tasks import Task, TaskStatus


def _read_difficulty(typed: str, context: Any) -> int:
    if typed not in map(str, DIFFICULTIES):
        raise BadValue(f"Difficulty is 1 (level walking) to 6 (aid climbing), not “{typed[:40]}”.")
    return int(typed)


AType = Annotated[TaskType, one_of({each.value: each for each in TaskType})]
AMode = Annotated[Mode, one_of({"radio": Mode.RADIO, "person": Mode.PERSON})]
Difficulty = Annotated[
    int,
    Kind(
        "1-6",
        _read_difficulty,
        choices=lambda context: map(str, DIFFICULTIES),
        menu=lambda context: [(str(n), f"{n} {words}") for n, words in DIFFICULTIES.items()],
        telling=True,
    ),
]


def form_of(clerk: Clerk, task: Task) -> TaskForm:
    if task.form is None:
        clerk.incident.take_up(FORMS)
        task.form = clerk.store.add(TaskForm(incident_id=clerk.incident.id, team=task.team))
        task.form.dispatched_at = task.assigned_at if task.team else None
    return task.form


def task_of(clerk: Clerk, form: TaskForm) -> Task:
    task = clerk.file.one(Task, form_id=form.id)
    assert task
    return task


def fill_in(clerk: Clerk, task: Task, **given: object) -> bool:
    """Whether anything was given. What was not stays as it is."""
    given = {name: value for name, value in given.items() if value is not None}
    for name, value in given.items():
        setattr(form_of(clerk, task), name, value)
    return bool(given)


def ground(form: TaskForm) -> str:
    return _phrases(
        form.type and f"Type: {form.type}",
        form.sectors and f"sector {', '.join(form.sectors)}",
        form.feature,
        form.map_name and f"map {form.map_name}",
        form.difficulty and f"difficulty {form.difficulty}",
        form.place and f"at {as_understood(form.place)}",
    )


def crew(form: TaskForm) -> str:
    return ", ".join(
        name + (f" ({', '.join(roles)})" if roles else "") for name, *roles in form.crew
    )


def kit(form: TaskForm) -> str:
    carried = ", ".join(each for each in form.equipment if each != form.transport)
    return _phrases(carried, form.transport and f"transport: {form.transport}")


def signals(form: TaskForm) -> str:
    return _phrases(
        form.call_sign and f"call sign {form.call_sign}",
        form.channel and f"channel {form.channel}",
        form.relay and f"relay {form.relay}",
        form.every and f"check in every {show_length(form.every)}",
    )


def findings(form: TaskForm) -> str:
    return _phrases(
        form.pod is not None and f"POD {percent(form.pod)}",
        form.covered is not None and f"covered {percent(form.covered)}",
        form.gaps and f"gaps: {form.gaps}",
        form.hazards and f"hazards: {form.hazards}",
    )


def _phrases(*parts: object) -> str:
    return " · ".join(str(part) for part in parts if part)


def instructions(form: TaskForm) -> Text:
    """What the team needs besides its assignment."""
    return lines(
        ground(form),
        kit(form) and f"Equipment: {kit(form)}",
        signals(form) and f"Radio: {signals(form)}",
    )


def whereabouts(clerk: Clerk, form: TaskForm) -> str | None:
    if not (form.stop and form.stop_since):
        return None
    spent = clerk.now - form.stop_since
    how_long = f" for {show_length(spent)}" if spent >= timedelta(minutes=1) else ""
    if form.stop is Stop.HELD:
        return f"Held{how_long} until T-{form.held_for} is in place"
    to_do = {Stop.BRIEFING: " to brief", Stop.SENT_BACK: " with a snag"}.get(form.stop, "")
    return f"With {form.stop.label} ({names(clerk.staff.alerted(form.stop.desk))}){to_do}{how_long}"


def form_lines(clerk: Clerk, task: Task, pen: CardPen) -> Text:
    form = task.form
    if form is None:
        return ()
    team = form.team.label if form.team else ""
    passed = (
        f"{x.capitalize()} {show_length(timedelta(seconds=s))}" for x, s in form.passed.items()
    )
    return lines(
        pen.excerpt(ground(form), 400),
        pen.excerpt(f"{team}: {crew(form)}", 300) if form.crew else None,
        f"For {team}" if team and form.stop and not form.crew else None,
        kit(form) and pen.excerpt(f"Equipment: {kit(form)}", 200),
        signals(form) and pen.excerpt(f"Radio: {signals(form)}", 200),
        text(bold(whereabouts(clerk, form) or ""), f", since {pen.time(form.stop_since)}")
        if form.stop_since
        else None,
        f"Passed: {', '.join(passed)}" if form.stop and form.passed else None,
        form.snag and pen.excerpt(f"Snag: {form.snag}", 300),
        _progress(form, pen),
        findings(form) and pen.excerpt(f"Debrief: {findings(form)}", 300),
    )


def _progress(form: TaskForm, pen: CardPen) -> Part:
    steps = [
        (form.briefed_at, f"Briefed {form.mode and form.mode.label} by {form.briefed_by}"),
        (form.in_place_at, "in place"),
        (form.returned_at, "back"),
        (form.debriefed_at, f"debriefed by {form.debriefed_by}"),
    ]
    return facts(*(f"{words} {pen.time(at)}" for at, words in steps if at), form.afterwards)


def form_step(task: Task) -> Text:
    """Empty where the form asks for nothing that an ad hoc task would not."""
    form = task.form
    if form is None or task.needs_team_now or task.unacknowledged_since:
        return ()
    ref, steps = task.ref, list[Text]()
    match form.stop:
        case Stop.PERSONNEL:
            steps = [verb("crew", task, f"{'' if form.team else 'TEAM '}@person leader:@person")]
        case Stop.EQUIPMENT:
            steps = [verb("equip", task, "ITEMS transport:TEXT")]
        case Stop.COMMUNICATIONS:
            steps = [verb("comms", task, "call:SIGN channel:NAME every:30m")]
        case Stop.BRIEFING:
            steps = [verb("brief", task, "mode:person")]
        case Stop.SENT_BACK:
            steps = [hint(f"task amend {ref} TEXT"), hint(f"task resume {ref}")]
        case Stop.HELD:
            return text("It resumes by itself. To lift the hold: ", hint(f"task resume {ref}"))
        case None if form.needs_debrief and task.status in (TaskStatus.ASSIGNED, TaskStatus.DONE):
            steps = [verb("debrief", task, "TEXT pod:PERCENT covered:PERCENT")]
        case None if form.needs_accounting and form.team:
            steps = [hint(f"team return {form.team.name}")]
        case None if form.type is TaskType.RELAY and task.status is TaskStatus.ASSIGNED:
            steps = [] if form.in_place_at else [verb("inplace", task)]
    if form.stop in DESKS:
        steps += [verb("snag", task, "WHY")]
    return joined(" or ", steps)


def form_buttons(task: Task) -> Text:
    form, ref = task.form, task.ref
    if form is None or task.needs_team_now:
        return ()
    own = {Stop.PERSONNEL: "crew", Stop.EQUIPMENT: "equip", Stop.COMMUNICATIONS: "comms"}
    if form.stop in own:
        return text(
            button("Fill in", f"task {own[form.stop]} {ref}", form=True),
            button("Pass on", f"task ready {ref}"),
            button("Snag", f"task snag {ref}", form=True),
        )
    if form.stop is Stop.BRIEFING:
        return button("Briefed", f"task brief {ref}")
    if form.stop:
        return button("Resume", f"task resume {ref}")
    went = task.status in (TaskStatus.ASSIGNED, TaskStatus.DONE)
    return (
        button("Debrief", f"task debrief {ref}", form=True) if went and form.needs_debrief else ()
    )
