package panel

func everyBus() []Bus { return []Bus{I2C, SPI, Parallel8080, Parallel6800} }

func datasheetPanels() []Panel {
	return []Panel{{
		Name: "aom12832a1", Part: "AOM12832A1-2.23WW", Aliases: []string{"ssd1305-128x32"},
		Controller: SSD1305, Width: 128, Height: 32, ColumnOffset: 4,
		Buses: everyBus(), Supplies: []Supply{External},
		Init: []byte{
			0x40, 0x81, 0x80, 0xA1, 0xA8, 0x1F, 0xC8, 0xD3, 0x00, 0xD5, 0xF0,
			0xD8, 0x05, 0xD9, 0xC2, 0xDA, 0x12, 0xDB, 0x08,
		},
	}, {
		Name: "zjy004", Part: "ZJY004", Aliases: []string{"ssd1306-64x48"},
		Controller: SSD1306, Width: 64, Height: 48, ColumnOffset: 32,
		Buses: everyBus(), Supplies: []Supply{ChargePump, External},
		Init: []byte{
			0x40, 0x81, 0xFF, 0xA1, 0xA8, 0x2F, 0xC8, 0xD3, 0x00, 0xD5, 0x80,
			0xD9, 0x21, 0xDA, 0x12, 0xDB, 0x40, 0x8D, 0x14,
		},
	}, {
		Name: "hp12832", Part: "HP12832-00-TSWG15P087-A", Aliases: []string{"ssd1316-128x32"},
		Controller: SSD1316, Width: 128, Height: 32,
		Buses: []Bus{SPI}, Supplies: []Supply{ChargePump, External},
		Init: []byte{
			0x40, 0x81, 0x7F, 0xAD, 0x00, 0xA0, 0xA8, 0x1F, 0xC0, 0xD3, 0x00,
			0xDA, 0x12, 0xD5, 0x80, 0xD9, 0x22, 0xDB, 0x30, 0x8D, 0x15,
		},
	}, {
		Name: "rb132", Part: "RB132-2896GSWHG01", Aliases: []string{"ssd1327-128x96"},
		Controller: SSD1327, Width: 128, Height: 96,
		Buses: everyBus(), Supplies: []Supply{External},
		Init: []byte{
			0xB3, 0x50, 0xA8, 0x5F, 0x81, 0xDF, 0xA0, 0x51, 0xA1, 0x00, 0xA2, 0x20,
			0xAB, 0x01, 0xB1, 0x22, 0xD5, 0x62, 0xB6, 0x0A,
			0xB8, 0x02, 0x04, 0x07, 0x0B, 0x0F, 0x13, 0x17, 0x1C, 0x20, 0x25, 0x2A, 0x2F, 0x35, 0x3A, 0x3F,
			0xBC, 0x10, 0xBE, 0x05,
		},
	}, {
		Name: "n069", Part: "N069-9616TSWIG02-H14", Aliases: []string{"ssd1312-96x16"},
		Controller: SSD1312, Width: 96, Height: 16,
		Buses: []Bus{I2C}, Supplies: []Supply{ChargePump, External},
		// The listing labels 0x00 "start line"; 0x40 is that command.
		Init: []byte{
			0x40, 0x81, 0x2F, 0xA1, 0xA8, 0x0F, 0xC0, 0xD3, 0x28, 0xD5, 0x80,
			0xD9, 0x22, 0xDA, 0x10, 0xDB, 0x20, 0x8D, 0x12,
		},
	}}
}

func genericModules() []Panel {
	module := func(c Controller, width, height, columnOffset int, init ...byte) Panel {
		p := Custom(c, width, height, init...)
		p.ColumnOffset = columnOffset
		return p
	}
	return []Panel{
		module(SSD1306, 128, 64, 0),
		module(SSD1306, 128, 32, 0, 0xDA, 0x02),
		module(SSD1306, 96, 16, 0, 0xDA, 0x02),
		module(SSD1306, 72, 40, 28, 0xAD, 0x30),
		module(SSD1306, 64, 32, 32),
		module(SSD1309, 128, 64, 0),
		module(SSD1315, 128, 64, 0),
		module(SH1106, 128, 64, 2),
		module(SH1107, 128, 128, 0),
		module(SH1107, 128, 64, 0, 0xD3, 0x60),
		module(SSD1327, 128, 128, 0),
		module(SSD1327, 96, 96, 16, 0xA2, 0x20),
	}
}
