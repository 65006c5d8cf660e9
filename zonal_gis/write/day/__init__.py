"""A day's words, summary, chart, report and files."""
