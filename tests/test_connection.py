"""The launcher's server sends a kernel's messages without delay, unless it is set up otherwise."""

from types import SimpleNamespace

from jupyter_server.gateway.connections import GatewayWebSocketConnection
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from traitlets.config import Config

from dip_lab.course.starting.connection import PromptConnection, PromptServer


def connection_of(gateway=False, **settings):
    server = PromptServer(config=Config(ServerApp=settings))
    server.gateway_config = SimpleNamespace(gateway_enabled=gateway)
    return server.kernel_websocket_connection_class


def test_a_gateway_or_a_setting_keeps_its_own_connection():
    assert connection_of() is PromptConnection
    assert connection_of(gateway=True) is GatewayWebSocketConnection
    usual = ZMQChannelsWebsocketConnection
    assert connection_of(kernel_websocket_connection_class=usual) is usual


def test_small_messages_are_not_held_back(monkeypatch):
    calls = []
    monkeypatch.setattr(PromptConnection, "websocket_handler", SimpleNamespace(set_nodelay=calls.append))
    monkeypatch.setattr(ZMQChannelsWebsocketConnection, "connect", lambda _: "connected")
    assert PromptConnection().connect() == "connected"
    assert calls == [True]
