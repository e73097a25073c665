"""SeismoGUI: the desktop application, the command line and the workbook."""

__version__ = "0.1.0"
