"""What the workspaces are built from: theme, fields, forms, tables and plots."""
