"""One round trip of the page. The browser holds all state, and sends it with the user's edits."""
