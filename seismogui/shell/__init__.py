"""The window around the workspaces: start screen, menus, files and status bar."""
