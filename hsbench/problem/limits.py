"""The limits on a problem. They keep a mistake from costing minutes or gigabytes."""

# Also the most that a YAML file may grow to when its aliases are written out.
FILE_BYTES = 30_000_000
# All the files that go with one problem, together. They are sent along with each run.
ATTACHED_BYTES = 100_000_000
# Levels of YAML lists and mappings; a table needs four.
YAML_DEPTH = 20
# Levels of parentheses and powers in one expression, well inside Python's own stack.
EXPRESSION_DEPTH = 100
VARIABLES = 200_000
CONSTRAINTS = 500_000
INDEX_RANGE = 1_000_000
# Operands and operations in the whole problem once sums and families are written out:
# a hundred for each variable.
EXPANSION = 20_000_000
# An .nl file has a line for each of those, often with a comment.
NL_FILE_BYTES = 300_000_000
# Deriving takes some hundred bytes for each, and more in the Hessian, whose two triangles count.
NONZEROS = {"Jacobian": 20_000_000, "Hessian": 8_000_000}
# The entries of one dense matrix: 400 MB, and whoever asks for it will make copies.
DENSE_ENTRIES = 50_000_000
# The entries of all the dense matrices that a built-in solver works with: 2 GB.
DENSE_WORKSPACE = 250_000_000
