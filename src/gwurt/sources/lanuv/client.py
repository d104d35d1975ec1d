"""HTTP requests to the portal, with time-outs and retries."""

from collections.abc import Callable
from http import HTTPStatus
from typing import TypeVar

import requests
from tenacity import RetryCallState, Retrying, retry_if_exception, stop_after_attempt

from gwurt import __version__
from gwurt.errors import PortalError
from gwurt.sources.lanuv.settings import Portal

Result = TypeVar("Result")
# Without "identity", Content-Length might count compressed bytes.
HEADERS = {"User-Agent": f"gwurt/{__version__}", "Accept-Encoding": "identity"}
LONGEST_PAUSE = 120


def request(portal: Portal, method: str, name: str) -> requests.Response:
    """The response, its body still unread."""
    return requests.request(
        method, portal.address(name), headers=HEADERS, stream=True, timeout=portal.timeout
    )


def with_retries(portal: Portal, name: str, attempt: Callable[[], Result]) -> Result:
    retrying = Retrying(
        retry=retry_if_exception(_may_pass),
        stop=stop_after_attempt(portal.retries + 1),
        wait=_pause,
        reraise=True,
    )
    try:
        return retrying(attempt)
    except requests.RequestException as error:
        raise PortalError(f"could not download {portal.public_address(name)}: {_cause(error)}") from error


def is_temporary(status: int) -> bool:
    passing = (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
    return status in passing or status >= HTTPStatus.INTERNAL_SERVER_ERROR


def _may_pass(error: BaseException) -> bool:
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return is_temporary(error.response.status_code)
    return isinstance(
        error, requests.ConnectionError | requests.Timeout | requests.exceptions.ChunkedEncodingError
    )


def _pause(state: RetryCallState) -> float:
    response = getattr(state.outcome and state.outcome.exception(), "response", None)
    asked = "" if response is None else response.headers.get("Retry-After", "")
    return min(int(asked) if asked.isdecimal() else 2 ** (state.attempt_number - 1), LONGEST_PAUSE)


def _cause(error: requests.RequestException) -> str:
    if error.response is not None:
        return f"HTTP {error.response.status_code} {error.response.reason}"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the connection was cut"
    # requests reports a time-out in the middle of a body as a ConnectionError.
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return "the server timed out"
    if isinstance(error, requests.exceptions.SSLError):
        return "the secure connection failed, perhaps over the server's certificate"
    return "no connection to the server" if isinstance(error, requests.ConnectionError) else str(error)
