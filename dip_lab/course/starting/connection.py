"""The server's connection between a page and its kernel."""

from typing import Any

from jupyter_server.serverapp import ServerApp
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from traitlets import default


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Sends each of the kernel's messages at once.

    A slider's move is answered by several small messages. By default TCP holds back all but the first until
    the browser acknowledges that one, which during a drag it does only after some 40 ms.
    """

    def connect(self) -> Any:
        """Switch Nagle's algorithm off, and connect."""
        self.websocket_handler.set_nodelay(True)
        return super().connect()


class PromptServer(ServerApp):
    """A Jupyter server that uses ``PromptConnection``, unless its settings ask for another or a gateway."""

    @default("kernel_websocket_connection_class")
    def _prompt_connection(self) -> Any:
        usual = self._default_kernel_websocket_connection_class()
        return usual if self.gateway_config.gateway_enabled else PromptConnection
