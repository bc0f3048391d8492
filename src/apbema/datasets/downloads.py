"""Downloading from hosts that may refuse, stall or trickle."""

import base64
import threading
import time
import urllib.request
from concurrent.futures import Future
from email.utils import parsedate_to_datetime
from urllib.error import HTTPError
from urllib.parse import unquote, urlsplit

from apbema import __version__
from apbema.errors import InputError

# The host is reported to refuse Python's default user agent.
USER_AGENT = f"apbema/{__version__} (a replication of doi:10.1088/1367-2630/10/12/123023)"
_MAX_BYTES = 10 * 1024**2
_PAUSE = 0.3
_LONGEST_PAUSE = 5
# The host is reported to answer 403 at times, and not at others.
_PASSING_REFUSALS = (403, 408, 429)


def download(url: str, timeout: float) -> bytes:
    """A socket's time-out bounds neither the name's look-up, nor a trickle, nor redirects.

    So a thread does the work, and is abandoned after `timeout` seconds.
    """
    answer: Future[bytes] = Future()

    def attempt() -> None:
        try:
            answer.set_result(_receive(url, timeout))
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=attempt, daemon=True).start()
    try:
        return answer.result(timeout)
    except OSError as error:
        if isinstance(getattr(error, "reason", error), TimeoutError):
            raise TimeoutError(f"timed out after {timeout:g} s") from None
        raise


def _receive(url: str, timeout: float) -> bytes:
    parts = urlsplit(url)
    credentials, _, host = parts.netloc.rpartition("@")
    address = parts._replace(netloc=host).geturl()
    request = urllib.request.Request(address, headers={"User-Agent": USER_AGENT})
    if credentials:  # which must not follow a redirect to another host
        encoded = base64.b64encode(unquote(credentials).encode()).decode()
        request.add_unredirected_header("Authorization", f"Basic {encoded}")
    with urllib.request.urlopen(request, timeout=timeout) as response:
        content = response.read(_MAX_BYTES + 1)
        if len(content) > _MAX_BYTES:
            raise InputError("the answer is far too large")
        if response.length:
            raise ConnectionError(f"the answer was cut off after {len(content)} bytes")
    return content


def pause_before_retry(error: Exception) -> float | None:
    """Seconds, or None if another attempt is pointless or would take too long."""
    if isinstance(error, TimeoutError | InputError):
        return None
    if not isinstance(error, HTTPError):
        return _PAUSE
    if error.code < 500 and error.code not in _PASSING_REFUSALS:
        return None
    asked = error.headers.get("Retry-After", "").strip()
    try:
        wait = _seconds_until(asked)
    except ValueError:
        return _PAUSE
    return max(wait, 0) if wait <= _LONGEST_PAUSE else None


def _seconds_until(retry_after: str) -> float:
    """The header holds either seconds or a date."""
    if retry_after.isdecimal():
        return int(retry_after)
    return parsedate_to_datetime(retry_after).timestamp() - time.time()
