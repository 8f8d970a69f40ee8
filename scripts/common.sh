# shellcheck shell=bash
# What the scripts beside this file share. They source it.
set -euo pipefail
# Maven handles Ctrl-C itself, so the shell would carry on and call it a failed build.
trap 'exit 130' INT

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

# Ends the script with a message. 2 keeps a wrong call apart from a run that found something.
refuse() {
  echo "$(basename "$0"): $1" >&2
  exit 2
}

# Nine digits fit an int, and the shell would read a leading zero as octal.
is_number() {
  [[ $1 =~ ^(0|[1-9][0-9]{0,8})$ ]]
}

# Builds the processor's tests, and becomes a JVM that has them on its class path. The arguments are java's.
exec_test_class() {
  # Tests name their files relative to their module.
  cd "$root/processor"
  mvn -B -q -f "$root/pom.xml" -pl processor -am test-compile dependency:build-classpath \
    -Dmdep.outputFile=target/classpath >&2 || refuse "the build failed; it needs Maven and a JDK, 17 or later"
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" --enable-native-access=ALL-UNNAMED \
    -cp "target/classes:target/test-classes:$(cat target/classpath)" "$@"
}
