"""Progress on a terminal, once the work has taken a while."""

import sys
import threading

_QUIET_SECONDS = 1.5


class Status:
    """A progress bar, which is drawn from a thread of its own."""

    def __init__(self) -> None:
        self._latest: tuple[str, int, int | None] = ("Working", 0, None)
        self._over = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)
        if sys.stderr and sys.stderr.isatty():
            self._thread.start()

    def update(self, text: str, done: int, total: int | None) -> None:
        """Note what is being done, and how far it has come."""
        self._latest = text, done, total

    def stop(self) -> None:
        """Take the bar off the terminal."""
        self._over.set()
        if self._thread.is_alive():
            self._thread.join(1)

    def _show(self) -> None:
        if self._over.wait(_QUIET_SECONDS):
            return
        from rich import progress
        from rich.console import Console

        with progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TaskProgressColumn(),
            progress.TimeElapsedColumn(),
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
        ) as bar:
            task = bar.add_task("")
            while not self._over.wait(0.1):
                text, done, total = self._latest
                bar.tasks[0].total = total  # update() cannot go back to an unknown total.
                bar.update(task, description=text, completed=done, refresh=True)
