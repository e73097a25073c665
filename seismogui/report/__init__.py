"""Descriptions of every result table, and their rendering as text and as a workbook."""
