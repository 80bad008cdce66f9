"""Build, install and examine the Excel add-in and the LibreOffice extension, for a catalogue handed in."""
