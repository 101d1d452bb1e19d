"""What people read: the notebooks, the index page and the article."""
