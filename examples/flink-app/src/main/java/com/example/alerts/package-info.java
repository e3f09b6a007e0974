/** A user's Flink job that is built on Linchpin's DataStream API. */
@NullMarked
package com.example.alerts;

import org.jspecify.annotations.NullMarked;
