"""Line Clear.

Programs rely on the commands, routes, messages and file formats that the manual describes. Every Python
module in this package but `client` is internal, and may change in any release.
"""
