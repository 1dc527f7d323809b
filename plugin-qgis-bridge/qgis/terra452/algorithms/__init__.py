"""The Processing provider. Nothing here needs a window."""
