"""A Dask cluster, an optional extra. Its scheduler runs a task again where a worker dies."""

import logging
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from typing import Any

from oversight_asp.errors import InputError

LOCAL = "local"
_SECONDS_TO_CONNECT = 10


@contextmanager
def connected(cluster: Any, jobs: int) -> Iterator[Executor]:
    """Give an executor for a client, a cluster or an address. "local" starts `jobs` workers."""
    try:
        from distributed import Client, LocalCluster
    except ImportError:
        raise InputError(
            'a cluster needs the dask extra. Install it with: pip install "dask[distributed]"'
        ) from None
    with ExitStack() as stack:
        if cluster == LOCAL:
            cluster = stack.enter_context(
                LocalCluster(
                    n_workers=jobs,
                    threads_per_worker=1,
                    dashboard_address=None,
                    silence_logs=logging.CRITICAL,
                )
            )
        if not isinstance(cluster, Client):
            try:
                client = Client(cluster, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
            except (OSError, TypeError, ValueError) as error:
                raise InputError(f"there is no Dask scheduler at {cluster}: {error}") from None
            cluster = stack.enter_context(client)
        yield cluster.get_executor(pure=False)


def is_loss(failure: Exception) -> bool:
    """Whether Dask gave up on a task, since it killed several workers or the scheduler is gone."""
    return type(failure).__module__.startswith("distributed")
