"""A search's maps on the board, each drawn once however many screens ask."""

import asyncio
import hashlib
import json
from dataclasses import dataclass, field

from bot.documents.binder import Binder
from bot.documents.maps.drawing import drawn, heading, kinds_of, scene_now
from bot.documents.maps.scene import MAPS, Scene
from bot.documents.pdf import Sheet


@dataclass(frozen=True)
class Maps:
    scene: Scene
    head: Sheet
    # Changes only when the maps do.
    version: str
    _pictures: dict[str, bytes] = field(default_factory=dict)
    _drawing: asyncio.Lock = field(default_factory=asyncio.Lock)

    @property
    def addresses(self) -> list[str]:
        """Below the board's own."""
        return [f"{which}.png?{self.version}" for which in kinds_of(self.scene)]

    async def picture(self, which: str) -> bytes | None:
        async with self._drawing:
            if which in kinds_of(self.scene) and which not in self._pictures:
                self._pictures[which] = await asyncio.to_thread(drawn, self.scene, which, self.head)
        return self._pictures.get(which)


def maps_of(binder: Binder, before: Maps | None) -> Maps | None:
    if MAPS not in binder.incident.uses:
        return None
    scene = binder.read_all(scene_now(binder))
    version = hashlib.sha256(json.dumps(scene).encode()).hexdigest()[:16]
    return before if before and before.version == version else Maps(scene, heading(binder), version)
