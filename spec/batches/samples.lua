--- One small project and one small workflow, in each of their formats.
local samples = {}

-- Jobs 1, 4 and 7 take no time, and job 6 needs nothing.
samples.PSPLIB = [[
************************************************************************
projects                      :  1
jobs (incl. supersource/sink ):  7
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
************************************************************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      5      0       9        1        9
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          2           5   6
   5        1          1           7
   6        1          1           7
   7        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     3       2    1
  3      1     4       3    0
  4      1     0       0    0
  5      1     5       1    6
  6      1     2       0    0
  7      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  R 2
    4   16
************************************************************************
]]

samples.PATTERSON = "7 2\n4 16\n\n0 0 0 2 2\n 3\n3 2 1 1 4\n4 3 0 1 4\n0 0 0 2 5 6\n5 1 6 1 7\n2 0 0 1 7\n0 0 0 0\n"

samples.WORKFLOW_14 = [[
{"name": "w", "schemaVersion": "1.4", "workflow": {"tasks": [
 {"name": "split", "id": "ID1", "runtimeInSeconds": 1.5, "cores": 2, "memoryInBytes": 3145728, "children": ["wait"],
  "command": {"program": "split", "arguments": ["a b", "-n"]} },
 {"name": "wait", "id": "ID2", "runtimeInSeconds": 0},
 {"name": "join", "id": "ID3", "runtimeInSeconds": 4, "memoryInBytes": 524288, "parents": ["wait"]}
]} }]]

samples.WORKFLOW_15 = [[
{"name": "w", "workflow": {"execution": {"tasks": [
 {"id": "join", "runtimeInSeconds": 4, "memoryInBytes": 524288},
 {"id": "wait", "runtimeInSeconds": 0.0},
 {"id": "split", "runtimeInSeconds": 1.5, "coreCount": 2, "memoryInBytes": 3145728,
  "command": {"program": "split", "arguments": ["a b", "-n"]} }
]}, "specification": {"files": [{"id": "f", "sizeInBytes": 1}], "tasks": [
 {"name": "step", "id": "split", "parents": [], "children": ["wait"]},
 {"name": "step", "id": "wait", "parents": ["split"], "children": []},
 {"name": "step", "id": "join", "parents": ["wait"], "children": []}
]} }, "schemaVersion": "1.5"}]]

return samples
