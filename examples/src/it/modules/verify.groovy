def log = new File(basedir, 'build.log').text

assert log.contains('Running library.LockTest') && log.contains('Running client.LockSafetyTest')
assert new File(basedir, 'library/target/generated-sources/annotations/library').list() as List == ['LockCounterSystem.java']
assert new File(basedir, 'library/target/headcount/library.Lock/exclusive/certificate.smt2').isFile()
assert new File(basedir, 'client/target/headcount/client.Lock/exclusive/run.json').isFile()
