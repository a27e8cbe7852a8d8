"""The LTI 1.3 tool: launches, attempts and score passback."""
