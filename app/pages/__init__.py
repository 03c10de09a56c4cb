"""The tabs. A new tab is a module with a `Page`, and its line here."""

from wecscope.app.pages import explore, hull, limits

PAGES = {page.name: page for page in [explore.PAGE, limits.PAGE, hull.PAGE]}
