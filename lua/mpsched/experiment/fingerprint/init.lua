--- Texts that change whenever a value's behaviour may have. What a function loads or reads once it is called is not in
--- them: reuse/ records that.
local objects = require "mpsched.experiment.fingerprint.objects"
local walk = require "mpsched.experiment.fingerprint.walk"

local fingerprint = {}

fingerprint.instance = objects.instance

--- Also names the first thing in the value whose state cannot be read, such as "a coroutine"; equal texts then prove
--- nothing. Where `replace` gives a function for one that the value leads to, that is put in its place.
---@type fun(value: any, replace?: fun(func: function): function?): string, string?
fingerprint.value = walk

return fingerprint
