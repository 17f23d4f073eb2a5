"""Who runs an exercise. Only they are shown what is to come, and only in private."""

from bot.chat.refusal import Refusal
from bot.chat.text import Text, hint, text
from bot.clerk.clerk import Clerk
from bot.clerk.registry import command
from bot.commands.phrases import names
from bot.commands.references import People
from bot.ics.exercises import EXERCISE, Exercise, Phase, is_exercise
from bot.ics.people import Person
from bot.ics.positions import Section
from storage.kinds.exercises import people_now

CONTROLLER = "A controller; while there is none, the Incident Commander"


def make_exercise(clerk: Clerk) -> None:
    clerk.incident.take_up(EXERCISE)
    clerk.store.add(Exercise(incident_id=clerk.incident.id))


def exercise_of(clerk: Clerk) -> Exercise:
    exercise = clerk.file.one(Exercise) if is_exercise(clerk.incident) else None
    if exercise is None:
        raise Refusal(
            f"{clerk.incident.name} is a real incident.",
            text("To open an exercise: ", hint("open NAME exercise:yes")),
        )
    return exercise


def in_play(clerk: Clerk) -> Exercise:
    exercise = exercise_of(clerk)
    if exercise.phase is Phase.ENDED:
        raise Refusal(text("The exercise has ended. For its report: ", hint("form aar")))
    return exercise


def controllers(clerk: Clerk, exercise: Exercise) -> list[Person]:
    return people_now(clerk.file, exercise.controllers)


def require_controller(clerk: Clerk, exercise: Exercise, act: str) -> None:
    people = controllers(clerk, exercise)
    if not people:
        clerk.require("ic", act, or_else="a controller")
    elif clerk.actor not in people and not clerk.has_all_rights:
        raise Refusal(f"Only a controller may {act}. Ask {names(people)}.")


def tell_players(clerk: Clerk, news: Text, event: str) -> None:
    """Whoever typed has the answer in their own channel."""
    for section in Section:
        if section is not clerk.caller.section:
            clerk.tell.post(section, news, event)


@command(
    "exercise controller",
    "exercise controller @cora @sam",
    also=["exercise controllers"],
    who="A controller, or the Incident Commander",
)
def name_controllers(clerk: Clerk, people: People) -> Text:
    """Say who controls the exercise, in place of those who did. They see the injects to come."""
    exercise = in_play(clerk)
    before = controllers(clerk, exercise)
    if clerk.actor not in before:
        clerk.require("ic", "name the controllers", or_else="a controller")
    if absent := [each for each in people if not each.has_chat]:
        raise Refusal(f"A controller must be on chat, and {names(absent)} is not.")
    exercise.controllers = [each.id for each in people]
    if exercise.voice_id not in exercise.controllers:
        exercise.voice_id = people[0].id
    news = f"The exercise is controlled by {names(people)}."
    clerk.log(news)
    for person in clerk.others(list(dict.fromkeys([*people, *before]))):
        advice = text(" See ", hint("exercise")) if person in people else None
        clerk.tell.direct(person, text(news, advice), "controller", or_in=Section.COMMAND)
    return text(news)
