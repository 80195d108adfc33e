import asyncio

import pytest

from app.client import Seat


def test_a_request_cancelled_just_as_its_answer_comes_stays_cancelled():
    async def race():
        seat = Seat("http://127.0.0.1", "CODE", "token")
        asking = asyncio.create_task(seat.request("hint"))
        await asyncio.sleep(0)
        [request_id] = seat._unanswered
        await seat._take(None, {"type": "ack", "id": request_id, "seq": 1})
        asking.cancel()
        with pytest.raises(asyncio.CancelledError):
            await asking

    asyncio.run(race())
