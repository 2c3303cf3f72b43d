--- The tuned numbers of the beam searches. `mpsched run scripts/bench/fit.lua NAME` fits a table again on generated
--- instances, and prints it.
local weights = {}

--- The fill search rates a partly filled box by a sum that stands for the logarithm of its number of completions.
--- Lengths count in the sides of a mean task.
---@type table<string, number>
weights.fill = {
  log_work = 0.9, -- a placed task earns this times the logarithm of its work,
  work = 0.35, -- this times its work,
  diagonal = 0.78, -- this times the square of its diagonal,
  noise = 0.5, -- and up to this much more or less, which differs from pass to pass
  corner = 3.1, -- the cost of each corner of the free space
  edge = 0.75, -- the cost of the length of its edge
  depth = 24, -- the worth of its being deep rather than spread out
  ceiling = 4.8, -- the bonus of a task that reaches the ceiling
  strain = 1.8, -- the cost of narrow bands that use up the short tasks
  band_match = 1.2, -- the bonus of a band that is as long as some task
  step_match = 0.65, -- the bonus of a step that one task can level
  full_width = 2.1, -- the bonus of a task that is as wide as its valley
  gap_match = 2.7, -- the bonus of leaving a gap that is as wide as some task
  spare = 1.7, -- the worth of the logarithm of the spare area, for each task that is left
  cheap = 2.7, -- waste that costs less than this is made at once, to remove a corner
  taper = 8, -- a level's share of the states is 1 / (the levels below it + taper)
}

--- The block search takes two equal sides as evidence that their blocks belong together: the logarithm of the side.
---@type table<string, number>
weights.blocks = {
  noise = 0.4, -- a side's evidence is up to this much more or less, which differs from pass to pass
  pinwheel = 18, -- the bonus of four sides that agree at once
  promise = 0.5, -- the share that counts of the evidence of the equal sides that remain
  new_promise = 4, -- a join is taken to add no more promise than this
  taper = 12, -- as for the fill search
}

--- The priced search scores a partial packing by its waste so far, the waste that its skyline suggests, and the prices
--- of the tasks that it has yet to place.
---@type table<string, number>
weights.priced = {
  step_cost = 0.03, -- the most that a step in the skyline costs, as a share of the mean task's work
  step_share = 0.5, -- a low step costs this share of the waste that would level it
  room_share = 0.7, -- the share that counts of the time that no tasks can fill below the ceiling
  plenty = 0.02, -- a price rises by this share of the mean work, times the logarithm of the copies left
  nearby_pull = 0.3, -- after a run, a price moves by this share toward the waste that arose near its tasks,
  lateness_pull = 2.5, -- and rises by this much of the mean waste if they went in late
  least_rate = 0.2, -- learning slows from run to run, but to no less than this
  shake = 0.1, -- each price is shaken within this share before a run
  flat = 0.05, -- a level's share of the states is flat + 1 / (the levels below it + taper)
  taper = 8,
}

--- The population search breeds lists of tasks.
---@type table<string, number>
weights.population = {
  members = 2, -- each direction of time has this many members,
  growth = 0.5, -- times this power of the passes that it can expect for each task
  spread = 0.06, -- at first, the tasks of two members lie this share of the makespan apart, on average;
  taper = 1, -- that falls as this power of the budget that is left
  window = 0.5, -- the chance that a child keeps a window of its mother, and does not come from two-point crossover
  shifts = 2, -- the mean count of its tasks that then move,
  reshapes = 1, -- and of those that draw a new shape
  slack = 0.015, -- a child within this share of its mother's makespan is passed back and forth while that shortens it
}

return weights
