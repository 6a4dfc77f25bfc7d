"""The files of the dispatch, in Brazilian Portuguese."""
