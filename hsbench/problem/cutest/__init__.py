"""The CUTEst problems, from the translation S2MPJ that the package optiprofiler holds."""
