"""A short list of injects, and ways to load and watch one."""

from bot.chat.events import File

INJECTS = """\
Time,From,To,Text,Expected action
+5m,A caller,,A barn is on fire,Send the pumper
+10m,Shelter,Logistics,Need cots | Forty of them,Order bedding
+20m,Mayor,psc,Is the zeppelin down?,Consult the aeronaut
"""


def load(stage, data, *, refused=False, by="cora dm here"):
    file = File("plot.csv", data.encode() if isinstance(data, str) else data)
    return (stage.refused if refused else stage.do)(by, attachments=(file,))


def arrivals(stage):
    injects = stage.record()["exercise"]["injects"]
    return [(each["sent"][11:16], each["item"]) for each in injects if each["sent"]]
