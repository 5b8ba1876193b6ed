"""The algorithms, one module per lesson topic. Nothing here knows of files, plots or widgets."""
