"""Jobs take turns, first come first served, within the machine's cores and memory."""

import threading
from dataclasses import dataclass

from kbcl_core.hosting import hosting


@dataclass(eq=False)
class Ticket:
    memory: float
    cores: int = 0  # given when its turn comes


class Queue:
    def __init__(self) -> None:
        self._waiting: list[Ticket] = []
        self._running: list[Ticket] = []
        self._changed = threading.Condition()

    def join(self, memory: float) -> Ticket:
        with self._changed:
            self._waiting.append(ticket := Ticket(memory))
            self._admit()
        return ticket

    def place(self, ticket: Ticket) -> int:
        """Return 1 for the next to start, and 0 for a ticket that is not waiting."""
        with self._changed:
            return self._waiting.index(ticket) + 1 if ticket in self._waiting else 0

    def wait(self, ticket: Ticket) -> bool:
        """Return True when its turn comes, or False if it leaves before."""
        with self._changed:
            self._changed.wait_for(lambda: ticket not in self._waiting)
            return ticket in self._running

    def leave(self, ticket: Ticket) -> None:
        with self._changed:
            for group in self._waiting, self._running:
                if ticket in group:
                    group.remove(ticket)
            self._admit()

    def _admit(self) -> None:
        limits = hosting()
        while self._waiting and len(self._running) < limits.cores:
            needed = self._waiting[0].memory + sum(ticket.memory for ticket in self._running)
            if self._running and needed > limits.memory:
                break
            # A job that is alone gets every core. One that comes later gets an equal share.
            self._waiting[0].cores = max(
                1, limits.cores // (len(self._running) + len(self._waiting))
            )
            self._running.append(self._waiting.pop(0))
        self._changed.notify_all()


QUEUE = Queue()
