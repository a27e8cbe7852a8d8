"""A class's files: rosters and responses in; sheets, marks and reports out."""
