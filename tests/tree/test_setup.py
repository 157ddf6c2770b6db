"""configure and quickstart on a machine that lacks something. Nothing is really installed."""

import os
import re
import subprocess

import support

CONFIGURE_AC = (support.SOURCE / "configure.ac").read_text(encoding="utf-8")
# Each library's header and package.
LIBRARIES = re.findall(r"^NEED_LIBRARY\(\[(.*?)\],[^)]*\[([\w-]+)\]\)", CONFIGURE_AC, re.MULTILINE)
PACKAGES = [package for _, package in LIBRARIES]


class Setup(support.TestCase):
    def execute(self, script: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(["sh", support.SOURCE / script, *arguments], cwd=self.folder,
                              env=os.environ | {"PATH": f"{self.folder}:{os.environ['PATH']}"},
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False)

    def test_configure_names_every_missing_package_at_once(self):
        if (support.SOURCE / "config.status").exists():
            self.skipTest("a source tree that is configured cannot be configured elsewhere")
        absent = [f"ac_cv_header_{re.sub('[/.]', '_', header)}=no" for header, _ in LIBRARIES]
        result = self.execute("configure", "--disable-dependency-tracking", "CXX=false", *absent)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("libgmp-dev", PACKAGES)
        self.assertEqual(result.stderr.splitlines()[-1].split(), ["g++", *PACKAGES])

    def set_up_as(self, user: int, lacking: list[str], nauty: str = "libnauty-dev") -> list[str]:
        """What `quickstart setup` calls on a mock of Debian, whose name for nauty is given."""
        lacking = [*lacking, *{"libnauty-dev", "libnauty2-dev"} - {nauty}]
        for name, body in {
            "id": f"echo {user}",
            "sudo": 'printf "sudo " >>calls; "$@"',
            "apt-get": 'echo "apt-get $*" >>calls',
            "apt-cache": f'[ "$2" = {nauty} ] && echo "Package: $2"',
            "dpkg-query": f'''for p; do case " {" ".join(lacking)} " in
                              *" $p "*) echo "<$p not-installed>" ;; *) echo "<$p installed>" ;;
                              esac; done''',
        }.items():
            self.write(name, f"#!/bin/sh\n{body}\n").chmod(0o755)
        calls = self.write("calls", "")
        self.assertEqual(self.execute("quickstart", "setup").returncode, 0)
        return calls.read_text().splitlines()

    def test_quickstart_installs_what_is_missing_and_no_more(self):
        update, install = self.set_up_as(0, PACKAGES)
        self.assertRegex(update, "^apt-get .*update$")
        self.assertCountEqual(install.partition(" install ")[2].split(), PACKAGES)
        self.assertEqual(self.set_up_as(0, []), [])

    def test_quickstart_takes_the_nauty_that_the_system_has(self):
        for name in ("libnauty-dev", "libnauty2-dev"):
            self.assertRegex(self.set_up_as(0, [name], nauty=name)[1], f" install {name}$")
            self.assertEqual(self.set_up_as(0, [], nauty=name), [])

    def test_quickstart_names_homebrews_packages_on_macos(self):
        script = self.write("quickstart", (support.SOURCE / "quickstart").read_text("utf-8"))
        for name, body in {"uname": "echo Darwin", "configure": "exit 1",
                           "dpkg-query": 'for p; do echo "<$p installed>"; done'}.items():
            self.write(name, f"#!/bin/sh\n{body}\n").chmod(0o755)
        advice = self.execute(script, "build").stderr.splitlines()[-1]
        command = re.search("brew install .*cryptominisat.*", advice)[0]
        self.assertIn(command, (support.SOURCE / "README.md").read_text(encoding="utf-8"))

    def test_quickstart_uses_sudo_when_not_root(self):
        self.assertRegex(self.set_up_as(1000, ["tmux"])[1], "^sudo apt-get .* install tmux$")

    def test_the_readme_names_every_library(self):
        readme = (support.SOURCE / "README.md").read_text(encoding="utf-8")
        self.assertEqual([package for package in PACKAGES if package not in readme], [])
