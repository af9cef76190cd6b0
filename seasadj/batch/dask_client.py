"""This module connects to a Dask scheduler, and says why if it can't."""

import json
import logging
import ssl
from pathlib import Path
from typing import Any

from seasadj.batch.failure import debugging
from seasadj.errors import SeasadjError

_TLS_SETTINGS = (
    "DASK_DISTRIBUTED__COMM__TLS__CA_FILE, DASK_DISTRIBUTED__COMM__TLS__CLIENT__CERT and "
    "DASK_DISTRIBUTED__COMM__TLS__CLIENT__KEY, or the same in Dask's configuration"
)


class ClusterError(SeasadjError):
    """A ClusterError is raised for a cluster that can't be reached or used."""


def address_in(scheduler_file: str) -> str:
    """Return the address in a scheduler's file. Dask itself would wait for ever for one that is absent."""
    cure = "Start the scheduler with `dask scheduler --scheduler-file FILE`, and name that file"
    try:
        return str(json.loads(Path(scheduler_file).read_bytes())["address"])
    except OSError as error:
        raise ClusterError(f"The file can't be read: {error.strerror}", cure, place=scheduler_file) from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ClusterError("The file holds no scheduler's address", cure, place=scheduler_file) from None


def connect(address: str) -> Any:
    """Return a client of the scheduler at this address."""
    try:
        import distributed
    except ImportError:
        raise ClusterError("A cluster needs Dask", 'Install seasadj with its extra: pip install ".[cluster]"') from None
    if not debugging():
        logging.disable()  # Dask logs a traceback for each connection that it loses
    dask: Any = distributed
    if address.startswith("tls://"):
        _check_tls_settings(dask, address)
    try:
        return dask.Client(address, set_as_default=False)
    except Exception as error:
        raise _refusal(error, address, dask.__version__) from None


def _check_tls_settings(dask: Any, address: str) -> None:
    try:
        context = dask.Security().get_connection_args("client")["ssl_context"]
    except (OSError, ValueError) as error:
        raise ClusterError(f"The TLS files can't be used ({error})", f"Check {_TLS_SETTINGS}", place=address) from None
    if context is None:
        raise ClusterError("TLS needs certificates, and none is set", f"Set {_TLS_SETTINGS}", place=address)


def _refusal(error: Exception, address: str, version: str) -> ClusterError:
    reason: BaseException = error
    while (earlier := reason.__cause__ or reason.__context__) and not isinstance(reason, ssl.SSLError):
        reason = earlier
    if isinstance(reason, ssl.SSLError):
        cause = f"The TLS handshake failed ({reason})"
        cure = f"See that the scheduler uses TLS, and that the certificates are its cluster's: check {_TLS_SETTINGS}"
    elif isinstance(error, OSError | ValueError):
        cause, cure = f"No Dask scheduler answers ({error})", "Give its address as tcp://host:port or tls://host:port"
    else:
        cause = f"The scheduler does not understand this client ({type(error).__name__}: {error})"
        cure = f"Give the whole cluster the same version of Dask; this machine has {version}"
    return ClusterError(cause, cure, place=address)
