"""The upload limit, which the launcher sets and a live panel states."""

import os

VARIABLE = "DIP_LAB_UPLOAD_MIB"  # set it beside websocket_max_message_size on a server of your own
JUPYTER_DEFAULT_MIB = 10
LAUNCHER_MIB = 200


def upload_limit_mib() -> int:
    """Return the size of the largest message that this notebook's server accepts."""
    value = os.environ.get(VARIABLE, "")
    return int(value) if value.isdecimal() else JUPYTER_DEFAULT_MIB
