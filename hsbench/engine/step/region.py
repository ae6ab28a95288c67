"""Where the model is trusted: a box around the point, in scaled variables."""

import numpy as np

from hsbench.engine.native.compilation import Vector, builder, new, part, routine
from hsbench.engine.options import Pace
from hsbench.engine.point import Point

# A new model gets a region at least this wide, whatever the old one did to it.
FRESH_RADIUS = 1e-3
# In a narrower region, a step that gains little says nothing of how much is left to gain.
NARROW = 1e-6
# A shorter step is lost in the rounding of x.
LEAST_RADIUS = 1e-15
# Parts of the promised decrease that keep the region, and that widen it.
FAIR = 0.1
GOOD = 0.5
# As in Nocedal and Wright (2006), Algorithm 4.1, whose two thresholds are 1/4 and 3/4.
SHRINKAGE = 0.25
# After a step that had to be halved, the region is this many times as wide as what was left of it.
MARGIN = 10.0
# A step may reach a bound that is this near.
NEAR_BOUND = 0.01


@part
class Region:
    pace: Pace
    radius: float
    stride: float  # the length of the last step
    room: Vector  # how far each variable may go down, and up


@builder
def new_region(pace: Pace, variables: int) -> Region:
    region = new(Region)
    region.pace, region.radius, region.stride = pace, pace.first_radius, 1.0
    region.room = np.zeros(2 * variables)
    return region


@routine
def confine(region: Region, point: Point, stay_inside: bool) -> None:
    """Set the room. A jump onto a distant bound may land where a product is flat."""
    x, scale, lower, upper = point.x, point.scale, point.lower, point.upper
    room, radius = region.room, region.radius
    approach = region.pace.approach if stay_inside else 1.0
    for k in range(room.size):
        j = k // 2
        way = (upper[j] - x[j] if k & 1 else x[j] - lower[j]) / scale[j] if scale[j] else 0.0
        room[k] = min(radius, approach * way if way > NEAR_BOUND else way)


@routine
def resize(region: Region, ratio: float, length: float, shortened: bool) -> None:
    """Fit the region to an accepted step."""
    pace = region.pace
    if shortened:
        region.radius = min(region.radius, max(MARGIN * length, region.radius / MARGIN**2))
    elif ratio >= GOOD:
        region.radius = min(max(region.radius, pace.growth * length), pace.greatest_radius)
    elif ratio < FAIR and not pace.backtracks:
        region.radius = min(region.radius, length) / pace.growth
    region.stride = length


@routine
def reopen(region: Region) -> None:
    region.radius = max(region.radius, FRESH_RADIUS)
