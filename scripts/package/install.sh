#!/usr/bin/env bash
# install.sh install|uninstall: for the Makefile, which sets BUILD, DESTDIR, PREFIX, LIBDIR and PRIVATE_LIBS.
set -euo pipefail
action=$1
here=$(dirname "$0")
version=$(sed -n 's/^#define CF_VERSION "\(.*\)"/\1/p' include/corrfit/version.h)
share=$PREFIX/share

# put MODE TARGET COMMAND...: what the command prints is the file.
put() {
    if [ "$action" = install ]; then
        "${@:3}" | install -D -m "$1" /dev/stdin "$DESTDIR$2"
    else
        rm -f "$DESTDIR$2"
    fi
}

link() {
    if [ "$action" = install ]; then ln -sf "$1" "$DESTDIR$2"; else rm -f "$DESTDIR$2"; fi
}

pkg_config_file() {
    printf 'prefix=%s\nlibdir=%s\n\nName: corrfit\nDescription: Derives and judges engineering correlations\n' "$PREFIX" "$LIBDIR"
    # shellcheck disable=SC2016 # pkg-config expands these
    printf 'Version: %s\nCflags: -I${prefix}/include\nLibs: -L${libdir} -lcorrfit\nLibs.private: %s\n' "$version" "$PRIVATE_LIBS"
}

put 755 "$PREFIX/bin/corrfit" cat "$BUILD/corrfit"
put 644 "$LIBDIR/libcorrfit.a" cat "$BUILD/libcorrfit.a"
put 644 "$LIBDIR/libcorrfit.so.$version" cat "$BUILD/libcorrfit.so"
link "libcorrfit.so.$version" "$LIBDIR/libcorrfit.so.0"
link libcorrfit.so.0 "$LIBDIR/libcorrfit.so"
put 644 "$LIBDIR/pkgconfig/corrfit.pc" pkg_config_file
put 644 "$share/man/man1/corrfit.1" "$here/man-page.sh" "$BUILD/corrfit" "$share"
put 644 "$share/bash-completion/completions/corrfit" cat "$here/completion.bash"
for file in include/corrfit/*.h; do
    put 644 "$PREFIX/$file" cat "$file"
done
# In the tree's own layout, so that the manual's links hold.
for file in README.md LICENSE CITATION.cff docs/* datasets/* examples/* include/corrfit/* notebooks-out/README.md notebooks-out/*/*; do
    put 644 "$share/corrfit/$file" cat "$file"
done

if [ "$action" = uninstall ]; then
    find "$DESTDIR$share/corrfit" "$DESTDIR$PREFIX/include/corrfit" -type d -empty -delete 2>/dev/null || true
elif [ -z "$DESTDIR" ] && [ "$(id -u)" -eq 0 ]; then
    ldconfig || true
fi
