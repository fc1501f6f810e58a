// SPDX-License-Identifier: GPL-2.0
/*
 * Buses and pins that record every transfer and change, in order, in /proc/rec.
 * The kernel's interfaces require the GPL. This module is for tests, and no package ships it.
 *
 * A panel answers at 0x3C on each I2C bus:
 *   i2c-0  an i2c-tiny-usb dongle on dummy_hcd, driven by the kernel's own USB driver; absent until "usb 1"
 *   i2c-1  plain
 *   i2c-2  SMBus only
 *   i2c-3  refuses writes of more than 61 bytes
 *   i2c-4  has a kernel driver bound at 0x3C
 * There are also spidev0.0, spidev0.1 and gpiochip0, whose lines are 0 to 53 in sysfs until it is replugged.
 *
 * A line of the record is "MICROSECONDS PID KIND ...". Whatever is written to /proc/rec
 * is recorded as a mark, and these also act:
 *   usb|i2c|spi|gpio 0|1  unplug or plug the dongle, i2c-1, the SPI controller or the GPIO chip
 *   nak 0|1, err N        make the panel stop answering; with this errno
 *   sh1106 0|1            make the panel an SSD1306, as it is at first, or an SH1106; the dongle never reads
 *   khz N                 make I2C as slow as this clock
 *   ground LINE 0|1       open or close a switch from a line to ground
 *   clear                 empty the record
 */
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/spi/spi.h>
#include <linux/uaccess.h>
#include <linux/usb/gadget.h>
#include <linux/vmalloc.h>

#define PANEL 0x3C

static struct platform_device *parent;

/* The record */

#define RECORD_SIZE (64 << 20)
#define LONGEST_TEXT 300

static char *record;
static size_t used;
static DEFINE_SPINLOCK(record_lock);

static __printf(3, 4) void note(const u8 *bytes, size_t count, const char *format, ...)
{
	unsigned long flags;
	va_list args;

	spin_lock_irqsave(&record_lock, flags);
	if (used + 2 * count + 2 * LONGEST_TEXT < RECORD_SIZE) {
		used += sprintf(record + used, "%llu %d ", ktime_get_ns() / 1000, current->tgid);
		va_start(args, format);
		used += vscnprintf(record + used, LONGEST_TEXT, format, args);
		va_end(args);
		if (count) {
			record[used++] = ' ';
			bin2hex(record + used, bytes, count);
			used += 2 * count;
		}
		record[used++] = '\n';
	}
	spin_unlock_irqrestore(&record_lock, flags);
}

/* I2C */

enum { PLAIN_BUS = 1, SMBUS_BUS, SHORT_BUS, BOUND_BUS };

static int nak, nak_errno = EREMOTEIO, khz;
static struct i2c_adapter adapters[BOUND_BUS + 1];

/* Enough of an SH1106 to give its RAM back. An SSD1306 gives only its status, whatever is asked for. */

#define STATUS 0x43
enum { MORE_CONTROL = 0x80, DATA = 0x40 };

static int sh1106;
static struct { u8 ram[8][256], page, column, latch; bool on_data, wants_argument; } panel;

static void panel_command(u8 command)
{
	static const u8 with_argument[] = { 0x81, 0xA8, 0xAD, 0xD3, 0xD5, 0xD9, 0xDA, 0xDB };

	if (panel.wants_argument)
		panel.wants_argument = false;
	else if (command < 0x10)
		panel.column = (panel.column & 0xF0) | command;
	else if (command < 0x20)
		panel.column = (panel.column & 0x0F) | command << 4;
	else if ((command & 0xF8) == 0xB0)
		panel.page = command & 7;
	else
		panel.wants_argument = memchr(with_argument, command, sizeof(with_argument));
}

static void panel_write(const u8 *bytes, int count)
{
	const u8 *end = bytes + count;

	while (bytes < end) {
		u8 control = *bytes++;
		const u8 *stop = control & MORE_CONTROL ? min(bytes + 1, end) : end;

		for (panel.on_data = control & DATA; bytes < stop; bytes++) {
			if (panel.on_data)
				panel.ram[panel.page][panel.column++] = *bytes;
			else
				panel_command(*bytes);
		}
	}
}

/* RAM comes through a latch, so the first byte after a new column is a dummy. */
static void panel_read(u8 *bytes, int count)
{
	memset(bytes, STATUS, count);
	while (sh1106 && panel.on_data && count--) {
		*bytes++ = panel.latch;
		panel.latch = panel.ram[panel.page][panel.column++];
	}
}

static int plain_transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct i2c_msg *message;

	for (message = messages; message < messages + count; message++) {
		if (message->addr != PANEL || nak) {
			note(NULL, 0, "nak %d %02x", adapter->nr, message->addr);
			return -nak_errno;
		}
		if (message->flags & I2C_M_RD)
			panel_read(message->buf, message->len);
		else
			panel_write(message->buf, message->len);
		note(message->buf, message->len, "%s %d %02x", message->flags & I2C_M_RD ? "read" : "i2c", adapter->nr, message->addr);
		if (khz)
			fsleep((message->len + 1) * 9000 / khz);
	}
	return count;
}

static int smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char direction, u8 command, int kind, union i2c_smbus_data *data)
{
	u8 wire[I2C_SMBUS_BLOCK_MAX + 1] = { command };
	int length = kind == I2C_SMBUS_QUICK ? 0 : 1;

	if (address != PANEL)
		return -ENXIO;
	if (direction == I2C_SMBUS_READ && kind != I2C_SMBUS_QUICK) {
		bool block = kind == I2C_SMBUS_I2C_BLOCK_DATA;
		u8 *answer = block ? data->block + 1 : &data->byte;

		length = block ? data->block[0] : 1;
		panel_write(wire, kind != I2C_SMBUS_BYTE);
		panel_read(answer, length);
		note(answer, length, "read %d %02x", adapter->nr, address);
		return 0;
	}
	if (kind == I2C_SMBUS_BYTE_DATA)
		wire[length++] = data->byte;
	if (kind == I2C_SMBUS_I2C_BLOCK_DATA) {
		memcpy(wire + 1, data->block + 1, data->block[0]);
		length += data->block[0];
	}
	panel_write(wire, length);
	if (direction == I2C_SMBUS_WRITE)
		note(wire, length, "i2c %d %02x", adapter->nr, address);
	return 0;
}

static u32 plain_functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static u32 smbus_functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_I2C_BLOCK;
}

static int add_i2c(int number)
{
	static const struct i2c_algorithm plain = { .master_xfer = plain_transfer, .functionality = plain_functions };
	static const struct i2c_algorithm smbus = { .smbus_xfer = smbus_transfer, .functionality = smbus_functions };
	static const struct i2c_adapter_quirks short_writes = { .max_write_len = 61 };

	adapters[number] = (struct i2c_adapter){
		.owner = THIS_MODULE, .name = "rec", .nr = number, .dev.parent = &parent->dev,
		.algo = number == SMBUS_BUS ? &smbus : &plain,
		.quirks = number == SHORT_BUS ? &short_writes : NULL,
	};
	return i2c_add_numbered_adapter(&adapters[number]);
}

static int accept_client(struct i2c_client *client)
{
	return 0;
}

static void bind_kernel_driver(void)
{
	static const struct i2c_device_id ids[] = { { "fake-ssd1307fb" }, {} };
	static struct i2c_driver driver = { .driver.name = "fake-ssd1307fb", .probe_new = accept_client, .id_table = ids };

	i2c_add_driver(&driver);
	i2c_new_client_device(&adapters[BOUND_BUS], &(struct i2c_board_info){ I2C_BOARD_INFO("fake-ssd1307fb", PANEL) });
}

/* SPI */

static struct spi_controller *controller;

static int spi_send(struct spi_controller *unused, struct spi_device *device, struct spi_transfer *transfer)
{
	note(transfer->tx_buf, transfer->tx_buf ? transfer->len : 0, "spi %d %d %u %u",
	     device->chip_select, device->mode & 0xff, transfer->bits_per_word, transfer->speed_hz);
	return 0;
}

static int add_spi(void)
{
	/* spidev binds to this name, and refuses its own. */
	struct spi_board_info device = { .modalias = "dh2228fv", .max_speed_hz = 125000000 };
	int err;

	controller = spi_alloc_master(&parent->dev, 0);
	controller->bus_num = 0;
	controller->num_chipselect = 2;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH;
	controller->transfer_one = spi_send;
	err = spi_register_controller(controller);
	for (; !err && device.chip_select < controller->num_chipselect; device.chip_select++)
		spi_new_device(controller, &device);
	return err;
}

/* GPIO */

#define LINES 54

static struct gpio_chip chip;
static struct { bool output, high, pulled_up; } lines[LINES];
static bool grounded[LINES];

static int line_request(struct gpio_chip *unused, unsigned line)
{
	note(NULL, 0, "gpio %u request", line);
	return 0;
}

static void line_free(struct gpio_chip *unused, unsigned line)
{
	note(NULL, 0, "gpio %u free", line);
}

static int line_input(struct gpio_chip *unused, unsigned line)
{
	lines[line].output = false;
	note(NULL, 0, "gpio %u input", line);
	return 0;
}

static int line_output(struct gpio_chip *unused, unsigned line, int level)
{
	lines[line].output = true;
	lines[line].high = level;
	note(NULL, 0, "gpio %u output %d", line, level);
	return 0;
}

static void line_set(struct gpio_chip *unused, unsigned line, int level)
{
	lines[line].high = level;
	note(NULL, 0, "gpio %u set %d", line, level);
}

static int line_get(struct gpio_chip *unused, unsigned line)
{
	return lines[line].output ? lines[line].high : lines[line].pulled_up && !grounded[line];
}

static int line_direction(struct gpio_chip *unused, unsigned line)
{
	return lines[line].output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int line_configure(struct gpio_chip *unused, unsigned line, unsigned long config)
{
	int setting = pinconf_to_config_param(config);

	if (setting == PIN_CONFIG_BIAS_PULL_UP || setting == PIN_CONFIG_BIAS_PULL_DOWN) {
		lines[line].pulled_up = setting == PIN_CONFIG_BIAS_PULL_UP;
		note(NULL, 0, "gpio %u pull %d", line, lines[line].pulled_up);
	}
	return 0;
}

static int add_gpio(void)
{
	/* The kernel never frees the numbers of a chip that left with a line in use. */
	int base = chip.ngpio ? -1 : 0;

	memset(lines, 0, sizeof(lines));
	chip = (struct gpio_chip){
		.label = "pinctrl-bcm2711", .owner = THIS_MODULE, .parent = &parent->dev, .base = base, .ngpio = LINES,
		.request = line_request, .free = line_free, .direction_input = line_input, .direction_output = line_output,
		.set = line_set, .get = line_get, .get_direction = line_direction, .set_config = line_configure,
	};
	return gpiochip_add_data(&chip, NULL);
}

/* The USB dongle */

enum { TINY_GET_FUNCTIONS = 1, TINY_GET_STATUS = 3, TINY_TRANSFER = 4 };
enum { TINY_ACK = 1, TINY_NAK };
#define LONGEST_REQUEST 4096

static struct usb_gadget *dongle;
static struct usb_request *request;
static u16 addressed;

static void dongle_received(struct usb_ep *unused, struct usb_request *done)
{
	if (done->context && !done->status)
		note(done->buf, done->actual, "i2c 0 %02x", PANEL);
}

static int dongle_setup(struct usb_gadget *gadget, const struct usb_ctrlrequest *setup)
{
	static const u8 device[18] = { 18, 1, 0, 2, 0xff, 0, 0, 64, 0x03, 0x04, 0x31, 0xc6, 0, 2, 0, 0, 0, 1 };
	static const u8 config[18] = { 9, 2, 18, 0, 1, 1, 0, 0x80, 50, 9, 4, 0, 0, 0, 0xff, 0, 0, 0 };
	int descriptor = setup->wValue >> 8;
	u8 *reply = request->buf;

	request->length = min_t(u16, setup->wLength, LONGEST_REQUEST);
	request->context = NULL;
	if (!(setup->bRequestType & USB_TYPE_VENDOR)) {
		if (setup->bRequest == USB_REQ_GET_DESCRIPTOR && (descriptor == USB_DT_DEVICE || descriptor == USB_DT_CONFIG)) {
			request->length = min_t(unsigned, request->length, sizeof(device));
			memcpy(reply, descriptor == USB_DT_DEVICE ? device : config, request->length);
		} else if (setup->bRequest != USB_REQ_SET_CONFIGURATION) {
			return -EOPNOTSUPP;
		}
	} else if (setup->bRequest == TINY_GET_FUNCTIONS) {
		*(u32 *)reply = plain_functions(NULL);
	} else if (setup->bRequest == TINY_GET_STATUS) {
		reply[0] = addressed == PANEL ? TINY_ACK : TINY_NAK;
	} else if (setup->bRequest >= TINY_TRANSFER) {
		addressed = setup->wIndex;
		if (addressed == PANEL && !(setup->bRequestType & USB_DIR_IN))
			request->context = request; /* marks it as one to record */
	}
	return usb_ep_queue(gadget->ep0, request, GFP_ATOMIC);
}

static int dongle_bind(struct usb_gadget *gadget, struct usb_gadget_driver *unused)
{
	dongle = gadget;
	request = usb_ep_alloc_request(gadget->ep0, GFP_KERNEL);
	request->buf = kzalloc(LONGEST_REQUEST, GFP_KERNEL);
	request->complete = dongle_received;
	return 0;
}

static void dongle_ignore(struct usb_gadget *unused)
{
}

static void plug_dongle(bool in)
{
	static struct usb_gadget_driver driver = {
		.function = "rec", .driver.name = "rec", .max_speed = USB_SPEED_HIGH, .bind = dongle_bind, .setup = dongle_setup,
		.unbind = dongle_ignore, .disconnect = dongle_ignore, .reset = dongle_ignore,
	};

	if (!dongle)
		usb_gadget_register_driver(&driver);
	else if (in)
		usb_gadget_connect(dongle);
	else
		usb_gadget_disconnect(dongle);
}

/* /proc/rec */

static void obey(const char *order)
{
	unsigned line;
	int on;

	sscanf(order, "nak %d", &nak);
	sscanf(order, "err %d", &nak_errno);
	sscanf(order, "sh1106 %d", &sh1106);
	sscanf(order, "khz %d", &khz);
	if (sscanf(order, "ground %u %d", &line, &on) == 2 && line < LINES)
		grounded[line] = on;
	if (sscanf(order, "usb %d", &on) == 1)
		plug_dongle(on);
	/* i2c_del_adapter waits until every process has closed the node, as it does under a USB unplug. */
	if (sscanf(order, "i2c %d", &on) == 1)
		on ? (void)add_i2c(PLAIN_BUS) : i2c_del_adapter(&adapters[PLAIN_BUS]);
	if (sscanf(order, "spi %d", &on) == 1)
		on ? (void)add_spi() : spi_unregister_controller(controller);
	if (sscanf(order, "gpio %d", &on) == 1)
		on ? (void)add_gpio() : gpiochip_remove(&chip);
}

static ssize_t proc_read(struct file *file, char __user *to, size_t count, loff_t *offset)
{
	return simple_read_from_buffer(to, count, offset, record, used);
}

static ssize_t proc_write(struct file *file, const char __user *from, size_t count, loff_t *offset)
{
	char order[200] = "";

	if (copy_from_user(order, from, min(count, sizeof(order) - 1)))
		return -EFAULT;
	strim(order);
	if (!strcmp(order, "clear")) {
		used = 0;
		return count;
	}
	note(NULL, 0, "mark %s", order);
	obey(order);
	return count;
}

static int __init start(void)
{
	static const struct proc_ops operations = { .proc_read = proc_read, .proc_write = proc_write };
	int number;

	record = vmalloc(RECORD_SIZE);
	if (!record)
		return -ENOMEM;
	parent = platform_device_register_simple("rec", -1, NULL, 0);
	proc_create("rec", 0666, NULL, &operations);
	for (number = PLAIN_BUS; number <= BOUND_BUS; number++)
		add_i2c(number);
	bind_kernel_driver();
	return add_spi() ?: add_gpio();
}
module_init(start);
MODULE_LICENSE("GPL");
