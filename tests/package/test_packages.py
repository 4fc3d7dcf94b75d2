"""The Debian package, the source archive, the VS Code extension and a clone."""
import json
import os
import re
import tarfile
import zipfile

from installed import DEB, EXAMPLES, PACKAGES, ROOT, SHARE, VERSION, InstalledTest, run

BUILD_PATIENCE = 1800


def mine(examples):
    return "mine", examples / "card-pin.nfsm", "--expert", examples / "card-pin.truth.nfsm"


class Mining(InstalledTest):
    def assert_true_oracle(self):
        """The oracle passes the complete suite of the true machine."""
        suite = self.as_user("nfsm", "suite", EXAMPLES / "card-pin.truth.nfsm")
        self.assertIn("expect", suite)
        (self.home / "suite.txt").write_text(suite)
        self.as_user("nfsm", "judge", "oracle.nfsm", "suite.txt")

    def test_from_the_debian_package(self):
        self.as_user("nfsm", *mine(EXAMPLES), "-o", "oracle.nfsm")
        self.assert_true_oracle()

    def test_from_a_clone(self):
        clone = self.home / "a clone"
        run("git", "clone", ROOT.as_uri(), clone)
        run(clone / "run", *mine(clone / "examples"), "-o", "oracle.nfsm", cwd=self.home,
            timeout=BUILD_PATIENCE)
        self.assert_true_oracle()
        self.assertEqual(run("git", "status", "--porcelain", cwd=clone), "")


class Prerequisites(InstalledTest):
    def test_a_user_without_sudo_is_told_what_to_install(self):
        (self.home / "sudo").symlink_to("/bin/false")
        self.home.chmod(0o755)
        script = (ROOT / ".ci/packages.sh").read_text() + "! need_packages bash nfsm-absent 2>&1"
        said = run("bash", "-c", script, cwd="/", env={"PATH": f"{self.home}:/usr/bin:/bin"},
                   user="nobody" if os.geteuid() == 0 else None)
        self.assertIn("As root, run: apt-get update && apt-get install nfsm-absent\n", said)


class Contents(InstalledTest):
    def test_the_package_depends_on_each_library_that_the_program_needs(self):
        depends = re.findall(r"(?:^|, )(\S+)", run("dpkg-deb", "--field", DEB, "Depends"))
        files = run("dpkg-query", "--listfiles", *depends)
        needed = re.findall(r"NEEDED +(\S+)", self.as_user("objdump", "-p", SHARE / "../bin/nfsm"))
        self.assertIn("libuv.so.1", needed)
        program = (SHARE / "../bin/nfsm").read_bytes()
        needed.append(re.search(rb"libcryptominisat5\.so[.\d]+", program)[0].decode())
        self.assertEqual([name for name in needed if f"/{name}\n" not in files], [])

    def test_root_owns_the_files_and_nobody_else_may_write_them(self):
        for line in run("dpkg-deb", "--contents", DEB).splitlines():
            self.assertRegex(line, r"^(drwxr-xr-x|-rw.r-.r-.|lrwxrwxrwx) root/root ")

    def test_the_links_in_the_installed_manual_hold(self):
        links = [page.parent / target for page in (SHARE / "doc/nfsm").rglob("*.md")
                 for target in re.findall(r"\]\(([^)#:\s]+)[)#]", page.read_text(encoding="utf-8"))]
        self.assertGreater(len(links), 10)
        self.assertEqual([link for link in links if not link.exists()], [])

    def test_the_archive_holds_the_tracked_files_alone(self):
        with tarfile.open(PACKAGES / f"nfsm-{VERSION}.tar.gz") as archive:
            names = {member.name for member in archive if not member.isdir()}
        tracked = run("git", "ls-files", "-z", cwd=ROOT).split("\0")[:-1]
        self.assertEqual(names, {f"nfsm-{VERSION}/{name}" for name in tracked
                                 if (ROOT / name).exists()})


class Version(InstalledTest):
    def test_every_part_has_it(self):
        self.assertEqual(self.as_user("nfsm", "--version"), f"nfsm {VERSION}\n")
        self.assertEqual(run("dpkg-deb", "--field", DEB, "Version").strip(), VERSION)
        self.assertIn(f"nfsm {VERSION}", self.as_user("man", "nfsm"))
        schema = json.loads((SHARE / "nfsm/openrpc.json").read_bytes())
        self.assertEqual(schema["info"]["version"], VERSION)
        with zipfile.ZipFile(PACKAGES / f"nfsm-{VERSION}.vsix") as vsix:
            self.assertEqual(json.loads(vsix.read("extension/package.json"))["version"], VERSION)

    def test_it_stands_in_one_place(self):
        # These name what was measured, other people's packages, and the release that wrote a file.
        others = ":!docs/benchmarks.md", ":!*/package-lock.json", ":!tests/e2e/stored"
        found = run("git", "grep", "--count", "-wF", VERSION, "--", ".", *others, cwd=ROOT)
        self.assertEqual(found, "meson.build:1\n")
