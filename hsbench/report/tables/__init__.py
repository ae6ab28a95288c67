"""The tables and sentences of a benchmark's report, in no format yet."""
