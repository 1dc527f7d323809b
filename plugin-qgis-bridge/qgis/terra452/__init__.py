"""terra452 in QGIS. This package is the interface only: every number comes from the engine, through the bridge.

Imports run one way: client (the bridge) <- model (inputs and results) <- gui and algorithms <- plugin.
"""

from typing import Any


def classFactory(iface: Any) -> Any:
    """QGIS's entry point. Under qgis_process, `iface` is None."""
    from .plugin import Plugin

    return Plugin(iface)
