"""Which rows of the counts are a corridor's in a period, and what each adds to the riders of a mean hour.

In order: `routes`, `days`, `trips` and `starts`, `hours`, `repeats`, and `weights`. Each step takes `Counts` and gives
them back with fewer rows or more columns. `headings` is the schedule that they are set against, and `daily` shares out
a whole day's totals.
"""
