"""One module of checks per sheet, each beside the records that tools/sheets.py makes for it."""
