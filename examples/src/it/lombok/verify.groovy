def builds = new File(basedir, 'build.log').text.split('Scanning for projects').tail()

assert builds[0].contains('[Headcount:Compiler] Another annotation processor, such as Lombok, changed what Till does')
assert builds[0].contains('1 error')
assert builds[1].contains('Running tills.TillSafetyTest')
assert builds[1] =~ /Tests run: [1-9]\d*, Failures: 0, Errors: 0/
