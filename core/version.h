/* The release, followed by the commit if the build came from a checkout. The build defines it. */
#ifndef AB_CORE_VERSION_H
#define AB_CORE_VERSION_H

extern const char ab_version[];

#endif
