--- The limits of an instance, which options, readers and the builder all hold to.
local limits = { TASKS = 1000000, SIZE = 10000000, UNITS = 1000000000000, DEPENDENCIES = 20000000 }

limits.MACHINES = limits.TASKS * limits.SIZE

return limits
