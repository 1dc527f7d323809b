"""The docks, dialogs and map tool."""
