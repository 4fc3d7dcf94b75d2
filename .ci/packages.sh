# shellcheck shell=bash
# Installs missing system packages. Sourced by the scripts that build and test.

# shellcheck disable=SC2034 # Read by the scripts that source this one.
build_packages=(gcc libc6-dev meson ninja-build pkg-config
  libcjson-dev libcryptominisat5-dev libexpat1-dev libgmp-dev libuv1-dev)
unchecked_packages=()

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}

# Without apt, the packages may be there under other names, so speak up only if something fails.
name_unchecked_packages() {
  if (($? != 0)); then
    echo "This needs your system's counterparts of these Debian packages:" >&2
    printf '  %s\n' "${unchecked_packages[@]}" | sort -u >&2
  fi
}

# need_packages PACKAGE...
need_packages() {
  local missing=() as_root=() known package
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    unchecked_packages+=("$@")
    trap name_unchecked_packages EXIT
    return 0
  fi
  known=$(dpkg-query --show --showformat '<${Package} ${db:Status-Status}>' "$@" \
    2>/dev/null || true)
  for package in "$@"; do
    [[ $known == *"<$package installed>"* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Missing packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null || ! sudo true; then
      echo "As root, run: apt-get update && apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing them with ${as_root[*]:+sudo }apt-get..." >&2
  # Scripts that run side by side take turns, since apt would refuse the second.
  local apt=("${as_root[@]}" flock /var/lib/dpkg env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  # One unreachable source need not stop the installation.
  "${apt[@]}" update </dev/null >&2 || true
  quietly "${apt[@]}" install --no-install-recommends "${missing[@]}" </dev/null
}

# apt_offers PACKAGE: whether apt's lists, as last updated, have a real package of that name.
apt_offers() {
  [[ $(LC_ALL=C apt-cache policy "$1" 2>/dev/null) == *'Candidate: '[0-9]* ]]
}
