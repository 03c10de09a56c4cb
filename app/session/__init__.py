"""One round trip of the page. The browser holds all state: it sends its case with the user's edits, and gets both back."""
