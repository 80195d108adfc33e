"""What a room's host may set."""

from typing import Literal, cast

from pydantic import BaseModel, ConfigDict, Field

from app.protocol.events import SettingsEvent

PUBLIC_DELAY_S = 60


class Options(BaseModel):
    """A room's settings. When a host sends some, the rest stay as they are."""

    model_config = ConfigDict(extra="forbid")

    coach: Literal["on", "off", "choice"] = "choice"
    captions: bool = True
    wiring: bool = True
    telephone: bool = True
    watch: bool = True
    delay_s: int = Field(default=0, ge=0, le=900)
    frozen: bool = False
    skip: bool = False
    public: bool = False
    quorum: int = Field(default=2, ge=1, le=40)
    """The clock does not start by itself until this many players are ready."""

    def as_event(self) -> SettingsEvent:
        return cast(SettingsEvent, {"type": "settings", **self.model_dump()})
