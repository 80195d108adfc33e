"""Take a seat, and work the post by doing what the coach says.

    python -m examples.keeper_bot http://127.0.0.1:8000 CODE brignole

For a bridge to a real instrument, strike its bell on `bell`, set its needles on `shown`, and call `act` from its keys.
"""

import asyncio
import sys

from app.client import Message, Refused, Seat, Server

THINK_S = 0.2


async def work(seat: Seat) -> None:
    due: list[Message] = []

    async def hands() -> None:
        while True:
            await asyncio.sleep(THINK_S)
            for duty in due[:1]:
                try:
                    await seat.act(duty["toward"], duty["control"], duty["value"])
                except Refused as why:
                    print(f"{duty['control']} refused: {why}")

    async with seat, asyncio.TaskGroup() as tasks:
        await seat.request("ready", ready=True)
        working = tasks.create_task(hands())
        async for event in seat:
            if event["type"] == "advice":
                due = event["due"]
            elif event["type"] == "heard":
                print(f"{event['from']} rings {event['code']}")
            elif event["type"] == "finished":
                print(f"{event['arrived']} of {event['trains']} trains arrived, with {event['hazards']} hazards")
                break
        working.cancel()


if __name__ == "__main__":
    url, code, post = sys.argv[1:]
    asyncio.run(work(Server(url).take_seat(code, post, "Bot")))
