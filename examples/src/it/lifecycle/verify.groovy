def builds = new File(basedir, 'build.log').text.split('Scanning for projects').tail()
def tests = builds.collect { build -> (build =~ /Running locks\.(\w+)SafetyTest/).collect { it[1] }.sort() }

assert tests == [['Gate', 'Lock'], ['Gate', 'Lock'], ['Gate', 'Lock'], ['Gate', 'Mutex'], ['Gate']]
assert builds[2].contains('Lock.exclusive is violated with 2 clients, after 2 steps (Lock.java:29)')
assert builds[2].contains('at locks.Lock.exclusive(Lock.java:29)')
assert builds[3].contains('Mutex.exclusive is violated')
assert new File(basedir, 'target/headcount/locks.Gate/natural/certificate.smt2').isFile()
assert new File(basedir, 'target/headcount/locks.Mutex/index.html').isFile()
assert new File(basedir, 'target/headcount/locks.Gate/index.html').text.contains('kept proof')
