"""A search's maps, as pictures and as files for other mapping programs."""
