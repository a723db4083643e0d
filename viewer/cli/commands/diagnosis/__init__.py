"""The commands that find out why a picture looks as it does."""
