"""Reading a laboratory's files: its runs (``reading``) and its rig (``rig_file``)."""
