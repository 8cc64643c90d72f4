"""Gives every request a reply, with the errors that the Language Server Protocol prescribes.

On its own, pygls only logs a request that it cannot read or that comes after `shutdown`, so an editor would
wait for ever. It also serves requests before `initialize`.
"""

from typing import Any, NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.protocol import LanguageServerProtocol

_Codes = types.ErrorCodes


class _Unreadable(NamedTuple):
    """A message whose parameters do not fit its method."""

    id: int | str | None
    method: str


class StrictProtocol(LanguageServerProtocol):
    _initialized = False

    def structure_message(self, data: dict[str, Any]) -> Any:
        """pygls calls this for each JSON object in a message, innermost first."""
        try:
            return super().structure_message(data)
        except JsonRpcException:
            return _Unreadable(data.get("id"), data["method"]) if "method" in data else data

    def handle_message(self, message: Any) -> None:
        method, number = getattr(message, "method", None), getattr(message, "id", None)
        if not isinstance(message, _Unreadable) and getattr(message, "jsonrpc", None) != self.VERSION:
            number = message.get("id") if isinstance(message, dict) else number
            self.refuse(number, _Codes.InvalidRequest, "this is no message of JSON-RPC 2.0")
        elif method is None or not (refusal := self._refusal(method, message)):
            self._initialized |= method == types.INITIALIZE
            super().handle_message(message)
        elif number is not None:  # a notification gets no reply
            self.refuse(number, *refusal)

    def _refusal(self, method: str, message: object) -> tuple[types.ErrorCodes, str] | None:
        if not self._initialized and method not in (types.INITIALIZE, types.EXIT):
            return _Codes.ServerNotInitialized, "the first request must be 'initialize'"
        if self._shutdown and method != types.EXIT:
            return _Codes.InvalidRequest, "only 'exit' may follow 'shutdown'"
        if self._initialized and method == types.INITIALIZE:
            return _Codes.InvalidRequest, "the server is initialized already"
        if isinstance(message, _Unreadable):
            return _Codes.InvalidParams, f"these are not the parameters of '{method}'"
        return None

    def refuse(self, number: object, code: types.ErrorCodes, reason: str) -> None:
        """Reply with an error. `number` is the request's id, or None if it could not be read."""
        error = {"code": code.value, "message": reason}
        self._send_data({"jsonrpc": self.VERSION, "id": number, "error": error})
