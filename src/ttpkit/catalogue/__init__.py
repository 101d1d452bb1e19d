"""The 9,720 benchmark instances, and published figures about them."""
