"""A new reward for the greedy study."""


def cautious(items):
    """Like r7, but expect the knapsack to become at least half full."""
    instance, weight = items.instance, items.weight + items.extra_weight
    slowdown = (instance.max_speed - instance.min_speed) / instance.capacity
    speed = instance.max_speed - slowdown * items.load.clip(min=instance.capacity / 2)
    return items.profit / weight - instance.renting_ratio * items.distance * slowdown / speed**2
