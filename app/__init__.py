"""The doors: command line, JSON hook, class files, web and LMS."""
