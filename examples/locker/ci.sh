#!/bin/sh
# Tests an implementation of the locker: sh ci.sh MODULE
set -eu
nfsm check --resolved locker.nfsm
nfsm test locker.nfsm --command "python3 adapter.py $1" --extra-states 1 \
  --junit > report.xml
