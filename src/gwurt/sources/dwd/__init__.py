"""DWD, the German weather service: its monthly averages for the states."""
