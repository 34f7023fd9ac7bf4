"""What a run leaves behind: the results folder, the terminal table, VTK files and the picture."""
