<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- An imagined cluster: hosts of one core, each as fast as a core of the machine that runs the simulation,
     on one non-blocking switch of 100 Gbit/s. A message takes 2 microseconds from host to host, and costs the
     sender and the receiver 0.3 microseconds each, and 0.1 nanoseconds a byte. -->
<platform version="4.1">
  <config>
    <!-- Latency and bandwidth as given, without SMPI's corrections for TCP over Ethernet. -->
    <prop id="smpi/lat-factor" value="0:1"/>
    <prop id="smpi/bw-factor" value="0:1"/>
    <prop id="network/TCP-gamma" value="0"/>
    <prop id="network/crosstraffic" value="0"/>
    <!-- Messages under 8 KiB go without waiting for the receiver. -->
    <prop id="smpi/async-small-thresh" value="8192"/>
    <prop id="smpi/send-is-detached-thresh" value="8192"/>
    <prop id="smpi/os" value="0:3e-7:1e-10"/>
    <prop id="smpi/ois" value="0:3e-7:1e-10"/>
    <prop id="smpi/or" value="0:3e-7:1e-10"/>
    <prop id="smpi/coll-selector" value="mpich"/>
    <prop id="smpi/host-speed" value="1Gf"/>
  </config>
  <cluster id="cluster" prefix="host" suffix="" radical="0-511" speed="1Gf" bw="100Gbps" lat="1us"
           sharing_policy="SPLITDUPLEX"/>
</platform>
