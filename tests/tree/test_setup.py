"""configure and quickstart on a machine that lacks something. Nothing is really installed."""

import os
import re
import shutil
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

    def configure(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        if (support.SOURCE / "config.status").exists():
            self.skipTest("a source tree that is configured cannot be configured elsewhere")
        return self.execute("configure", "--disable-dependency-tracking", *arguments)

    def test_configure_names_every_missing_package_at_once(self):
        absent = [f"ac_cv_header_{re.sub('[/.]', '_', header)}=no" for header, _ in LIBRARIES]
        result = self.configure("CXX=false", *absent)
        self.assertNotEqual(result.returncode, 0)
        self.assertIn("libgmp-dev", PACKAGES)
        self.assertEqual(result.stderr.splitlines()[-1].split(), ["g++", *PACKAGES])

    def assert_configure_finds_nauty(self, *arguments: str) -> None:
        """Its headers are in two folders, as Debian has them."""
        for folder, header, text in (("common", "nausparse.h", '#include "nauty.h"\n'),
                                     ("native", "nauty.h", "")):
            (self.folder / folder / "nauty").mkdir(parents=True)
            self.write(f"{folder}/nauty/{header}", text)
        result = self.configure("--enable-fallbacks", f"PKG_CONFIG_LIBDIR={self.folder}",
                                "PKG_CONFIG_PATH=", *arguments)
        self.assertEqual(result.returncode, 0, result.stderr)
        flags = re.search("^CPPFLAGS = .*", (self.folder / "Makefile").read_text(), re.MULTILINE)[0]
        for folder in ("common", "native"):
            self.assertIn(f"-isystem {self.folder}/{folder}/nauty", flags)

    def assert_configure_reads(self, name: str) -> None:
        if not shutil.which("pkg-config"):
            self.skipTest("there is no pkg-config")
        self.write(name, "Name: nauty\nDescription: nauty\nVersion: 2\n"
                         f"Cflags: -I{self.folder}/common/nauty -I{self.folder}/native/nauty\n")
        self.assert_configure_finds_nauty()

    def test_configure_reads_nauty_pc(self):
        self.assert_configure_reads("nauty.pc")

    def test_configure_reads_libnauty_pc(self):
        self.assert_configure_reads("libnauty.pc")

    def test_configure_finds_nauty_without_a_pc_file(self):
        self.assert_configure_finds_nauty(f"CPPFLAGS=-I{self.folder}/common -I{self.folder}/native")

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

    def test_quickstart_takes_either_pkgconf_or_pkg_config(self):
        self.assertEqual(self.set_up_as(0, ["pkgconf"]), [])
        self.assertEqual(self.set_up_as(0, ["pkg-config"]), [])
        self.assertRegex(self.set_up_as(0, ["pkgconf", "pkg-config"])[1], " install pkgconf$")

    def test_quickstart_lets_apt_remove_nothing(self):
        self.assertIn("--no-remove", self.set_up_as(0, ["tmux"])[1].split())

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
